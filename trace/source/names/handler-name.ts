import type { SyntaxNode } from '@lezer/common';
import { declaredName, enclosingName, ownerOfThis } from './enclosing-name.ts';
import {
  ancestors,
  calledName,
  dottedPath,
  isInlineFunction,
  isSame,
  isWrapper,
  parts,
  textOf,
  unwrap,
} from './syntax.ts';

const SUBSCRIBES = /^(?:subscribe\w*|on|once|onAny|many|(?:add|prepend)\w*Listener|listen\w*)$/;
const TAKES_EVENT_FIRST = /^(?:on|once|(?:add|prepend)\w*Listener)$/;
const NOT_A_HANDLER = /^(?:this|self|that|undefined|ctx)$|(?:opts|options|config|context|owner)$/i;

/** The name of the function that the call at `node` passes. */
export function handlerName(node: SyntaxNode, text: string): string | undefined {
  const call = callAt(node, text);
  const handler = call && handlerArgument(call, text);
  if (!handler) return undefined;
  if (!isInlineFunction(handler)) return referenceName(handler, text);
  return declaredName(handler, text) ?? forwardedName(handler, text) ?? enclosingName(call, text);
}

/** The offset of the method's name in a line's one subscribing call, if it has just one. */
export function soleSubscribeIn(line: string): number | undefined {
  const found = [...line.matchAll(/\.(\w+)[(<]/g)].filter((match) => SUBSCRIBES.test(match[1] ?? ''));
  return found.length === 1 && found[0] ? found[0].index + 1 : undefined;
}

function callAt(node: SyntaxNode, text: string): SyntaxNode | undefined {
  if (node.name === '(' && node.parent?.name === 'ArgList') return node.parent.parent ?? undefined;
  const isMethodName = node.name.endsWith('PropertyName') || node.name === '.' || node.name === '?.';
  const calls = [];
  for (let at = isMethodName ? node.parent : node; at?.parent; at = at.parent) {
    const { parent } = at;
    const continues =
      parent.name === 'CallExpression' || parent.name === 'MemberExpression' || isWrapper(parent);
    if (!continues || !isSame(parts(parent)[0], at)) break;
    if (parent.name === 'CallExpression') calls.push(parent);
  }
  if (isMethodName || calls.length === 1) return calls[0];
  // A coarse map points at the start of a chain, where only one subscribing call leaves no doubt.
  const subscribing = calls.filter((call) => SUBSCRIBES.test(calledName(call, text)));
  return subscribing.length === 1 ? subscribing[0] : undefined;
}

function handlerArgument(call: SyntaxNode, text: string): SyntaxNode | undefined {
  const args = parts(call.getChild('ArgList')).flatMap((arg) => unwrap(arg) ?? []);
  const plain = args.find((arg) => isInlineFunction(arg) || isBind(arg, text));
  if (plain) return plain;
  const eventName = args.findIndex((arg) => arg.name === 'String' || arg.name === 'TemplateString');
  if (eventName >= 0) return args[eventName + 1];
  const [first, second] = args;
  if (!second) return first;
  if (TAKES_EVENT_FIRST.test(calledName(call, text))) return second;
  // `subscribe(handler, options)` or `subscribe(topic, handler)`: only the second argument tells.
  const last = dottedPath(second, text).at(-1);
  return last === undefined || NOT_A_HANDLER.test(last) ? first : second;
}

function isBind(node: SyntaxNode, text: string): boolean {
  return node.name === 'CallExpression' && calledName(node, text) === 'bind';
}

function referenceName(node: SyntaxNode, text: string): string | undefined {
  if (isBind(node, text)) {
    const callee = parts(node)[0] ?? null;
    // Lodash's `_.bind(f, this)` takes the function as an argument.
    const isStatic = /^(?:_\.)?bind$/.test(dottedPath(callee ?? undefined, text).join('.'));
    const target = unwrap(parts(isStatic ? node.getChild('ArgList') : callee)[0]);
    if (target && isInlineFunction(target)) return declaredName(target, text) ?? enclosingName(node, text);
    return target && referenceName(target, text);
  }
  const path = dottedPath(node, text).filter((part) => part !== 'prototype');
  const [name, holder] = path.toReversed();
  if (!name || name === 'this') return undefined;
  if (!holder) return isPassedIn(name, node, text) ? undefined : name;
  const owner = holder === 'this' ? ownerOfThis(node, text) : holder;
  return owner ? `${owner}.${name}` : name;
}

/** For a function that does nothing but call a method of `this`, that method. */
function forwardedName(handler: SyntaxNode, text: string): string | undefined {
  let body = unwrap(parts(handler).at(-1));
  if (body?.name === 'Block') {
    const [statement, another] = parts(body);
    if (!statement || another || !/^(?:Expression|Return)Statement$/.test(statement.name)) return undefined;
    body = unwrap(parts(statement).at(-1));
  }
  if (body && /^(?:await|void)$/.test(body.firstChild?.name ?? '')) body = unwrap(parts(body).at(-1));
  const callee = body?.name === 'CallExpression' ? parts(body)[0] : undefined;
  const path = dottedPath(callee, text);
  return callee && path.length === 2 && path[0] === 'this' ? referenceName(callee, text) : undefined;
}

/** A parameter or loop variable stands for many functions, so its name describes none of them. */
function isPassedIn(name: string, node: SyntaxNode, text: string): boolean {
  const defines = (at: SyntaxNode): boolean =>
    at.name === 'VariableDefinition' ? textOf(at, text) === name : parts(at).some(defines);
  for (const scope of ancestors(node)) {
    const list = parts(scope).find((part) => /^(?:ParamList|For\w*Spec)$/.test(part.name));
    if (list && defines(list)) return true;
  }
  return false;
}
