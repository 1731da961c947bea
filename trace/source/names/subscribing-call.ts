import type { SyntaxNode } from '@lezer/common';
import { soundsLikeSubscribing, takesEventFirst } from '../../vocabulary.ts';
import {
  argumentsOf,
  calledName,
  dottedPath,
  isInlineFunction,
  isSame,
  isString,
  isWrapper,
  parts,
  unwrap,
} from './syntax.ts';

/** What a function is called by code that does not know what it does. */
export const ANY_FUNCTION = /^(?:f|cb)$|(?:fn|func|function|callback|handler|listener|subscriber|observer)$/i;
const NOT_A_HANDLER = /^(?:this|self|that|undefined|ctx)$|(?:opts|options|config|context|owner)$/i;
const CONSTANT = /^[A-Z][A-Z\d_]+$|[pP]riority$/;

/** The offset of the method's name in a line's one subscribing call, if it has just one. */
export function soleSubscribeIn(line: string): number | undefined {
  const found = [...line.matchAll(/\.(\w+)[(<]/g)].filter((match) => soundsLikeSubscribing(match[1] ?? ''));
  return found.length === 1 && found[0] ? found[0].index + 1 : undefined;
}

export function callAt(node: SyntaxNode, text: string): SyntaxNode | undefined {
  if (node.name === '(' && node.parent?.name === 'ArgList') return node.parent.parent ?? undefined;
  if (node.name === 'new') return node.parent ?? undefined;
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
  const subscribing = calls.filter((call) => soundsLikeSubscribing(calledName(call, text)));
  return subscribing.length === 1 ? subscribing[0] : undefined;
}

/** Which of a call's arguments is the function to be called back. */
export function handlerArgument(call: SyntaxNode, text: string): SyntaxNode | undefined {
  const args = argumentsOf(call);
  const lastName = (arg: SyntaxNode): string => dottedPath(arg, text).at(-1) ?? '';
  const isConstant = (arg: SyntaxNode): boolean =>
    isString(arg) || /^(?:Number|null|ArrayExpression)$/.test(arg.name) || CONSTANT.test(lastName(arg));

  const plain = args.find((arg) => isInlineFunction(arg) || isBind(arg, text));
  if (plain) return plain;
  const constant = args.findIndex(isConstant);
  const afterConstant = args.slice(constant + 1).find((arg) => !isConstant(arg));
  if (constant >= 0 && afterConstant) return afterConstant;
  const [first, second, third] = args.filter((arg) => !isConstant(arg));
  if (!second) return first;
  const byName = third && args.find((arg) => ANY_FUNCTION.test(lastName(arg)));
  if (byName) return byName;
  if (takesEventFirst(calledName(call, text))) return second;
  // `subscribe(handler, options)` or `subscribe(topic, handler)`: only the second argument tells.
  return lastName(second) === '' || NOT_A_HANDLER.test(lastName(second)) ? first : second;
}

export function isBind(node: SyntaxNode, text: string): boolean {
  return node.name === 'CallExpression' && calledName(node, text) === 'bind';
}

/** The function that a call of `bind` binds. */
export function boundFunction(call: SyntaxNode, text: string): SyntaxNode | undefined {
  const callee = parts(call)[0];
  // Lodash's `_.bind(f, this)` takes the function as an argument.
  const isStatic = /^(?:_\.)?bind$/.test(dottedPath(callee, text).join('.'));
  return isStatic ? argumentsOf(call)[0] : unwrap(parts(callee ?? null)[0]);
}

/** What may be a function that a call such as `debounce(save, 100)` wraps. A method such as `map` wraps nothing. */
export function wrappedFunction(call: SyntaxNode, text: string): SyntaxNode | undefined {
  if (call.name !== 'CallExpression') return undefined;
  const callee = dottedPath(parts(call)[0], text);
  return callee.length === 1 || callee[0] === '_' ? argumentsOf(call)[0] : undefined;
}
