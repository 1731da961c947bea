import type { SyntaxNode } from '@lezer/common';
import { bindingOf } from './binding.ts';
import { declaredName, ownerOfThis, standsForThis } from './declared-name.ts';
import { callbackName, enclosingName, standInName } from './enclosing-name.ts';
import { boundFunction, isBind, wrappedFunction } from './subscribing-call.ts';
import { dottedPath, isFunction, isInlineFunction, textOf } from './syntax.ts';

export interface HandlerName {
  readonly name: string;
  /** False where the name is only that of a place: of an anonymous function, or of a variable that holds one. */
  readonly isOwn: boolean;
}

/** The name of the function that a call passes as `handler`. */
export function handlerName(handler: SyntaxNode, text: string): HandlerName | undefined {
  if (isBind(handler, text)) {
    const target = boundFunction(handler, text);
    return target && handlerName(target, text);
  }
  const wrapped = wrappedFunction(handler, text);
  if (wrapped) return isSurelyFunction(wrapped, text) ? handlerName(wrapped, text) : undefined;
  if (!isInlineFunction(handler)) return referenceName(handler, text);
  if (declaredName(handler, text)) return { name: enclosingName(handler, text), isOwn: true };
  return { name: standInName(handler, text) ?? callbackName(handler, text), isOwn: false };
}

/** Whether one line passes many functions, as `on(name, f)` in a loop and `on(name, handlers[name])` do. */
export function isOneOfMany(handler: SyntaxNode, text: string): boolean {
  const passed = (isBind(handler, text) ? boundFunction(handler, text) : undefined) ?? handler;
  if (passed.name === 'MemberExpression') return passed.getChild('[') !== null;
  return passed.name === 'VariableName' && bindingOf(textOf(passed, text), passed, text)?.kind === 'item';
}

function isSurelyFunction(node: SyntaxNode, text: string): boolean {
  if (isInlineFunction(node) || isBind(node, text)) return true;
  const binding = node.name === 'VariableName' ? bindingOf(textOf(node, text), node, text) : undefined;
  return binding?.kind === 'declared' && binding.value !== undefined && isFunction(binding.value);
}

function referenceName(node: SyntaxNode, text: string): HandlerName | undefined {
  const path = dottedPath(node, text).filter((part) => part !== 'prototype');
  const [name, holder] = path.toReversed();
  if (!name || name === 'this') return undefined;
  if (standsForThis(holder)) {
    const owner = ownerOfThis(node, text);
    return { name: owner ? `${owner}.${name}` : name, isOwn: true };
  }
  if (holder) return { name: `${holder}.${name}`, isOwn: false };
  const binding = bindingOf(name, node, text);
  if (!binding) return { name, isOwn: true };
  // A parameter or loop variable stands for many functions, so its name describes none of them.
  if (binding.kind !== 'declared') return undefined;
  const { value } = binding;
  if (value && isFunction(value)) return { name: enclosingName(value, text), isOwn: true };
  const wrapped = value && wrappedFunction(value, text);
  return { name, isOwn: wrapped !== undefined && isSurelyFunction(wrapped, text) };
}
