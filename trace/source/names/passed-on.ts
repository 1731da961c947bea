import type { SyntaxNode } from '@lezer/common';
import { soundsLikeUnsubscribing } from '../../vocabulary.ts';
import { bindingOf } from './binding.ts';
import { perNode } from './per-node.ts';
import { ANY_FUNCTION, boundFunction, isBind } from './subscribing-call.ts';
import { ancestors, calledName, descendants, dottedPath, isFunction, parts, textOf } from './syntax.ts';

const MAX_VARIABLES_FOLLOWED = 3;

/** The function whose parameter `handler` is, or merely wraps. Such a function subscribes for its callers. */
export function helperPassing(handler: SyntaxNode, text: string, followed = 0): SyntaxNode | undefined {
  if (isFunction(handler)) return ownerOfWrapped(handler, text);
  const bound = isBind(handler, text) ? boundFunction(handler, text) : undefined;
  if (bound) return helperPassing(bound, text, followed);
  if (handler.name === 'VariableName') {
    const binding = bindingOf(textOf(handler, text), handler, text);
    if (binding?.kind === 'parameter') return binding.owner;
    const value = binding?.kind === 'declared' ? binding.value : undefined;
    return value && followed < MAX_VARIABLES_FOLLOWED ? helperPassing(value, text, followed + 1) : undefined;
  }
  return ownerOfMentioned(handler, text);
}

/** `debounce(callback)` wraps a parameter and `makeHandler(model)` does not: only the name tells them apart. */
const ownerOfMentioned = perNode((handler, text: string): SyntaxNode | undefined => {
  for (const node of descendants(handler, (each) => !isFunction(each))) {
    const name = node.name === 'VariableName' ? textOf(node, text) : undefined;
    if (name === undefined || !(ANY_FUNCTION.test(name) || name === 'arguments')) continue;
    const binding = bindingOf(name, node, text);
    if (binding?.kind === 'parameter') return binding.owner;
  }
  return undefined;
});

/** A wrapper calls a parameter from outside it, and besides that only checks, catches or unsubscribes. */
const ownerOfWrapped = perNode((wrapper, text: string): SyntaxNode | undefined => {
  const isCondition = (node: SyntaxNode): boolean =>
    node.name === 'ParenthesizedExpression' && node.parent?.name === 'IfStatement';
  let owner: SyntaxNode | undefined;
  for (const node of descendants(wrapper, (each) => each.name !== 'CatchClause' && !isCondition(each))) {
    if (node.name === 'AssignmentExpression' && parts(node)[0]?.name === 'MemberExpression') return undefined;
    if (node.name !== 'CallExpression' || soundsLikeUnsubscribing(calledName(node, text))) continue;
    const [name, method, deeper] = dottedPath(parts(node)[0], text);
    const callsVariable = name !== undefined && !deeper && /^(?:call|apply)$/.test(method ?? 'call');
    const binding = callsVariable ? bindingOf(name, node, text) : undefined;
    if (binding?.kind !== 'parameter' || binding.owner.from >= wrapper.from) return undefined;
    owner = binding.owner;
  }
  return owner;
});

export function functionAround(node: SyntaxNode): SyntaxNode | undefined {
  return [...ancestors(node)].find(isFunction);
}
