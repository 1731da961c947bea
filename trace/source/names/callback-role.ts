import type { SyntaxNode } from '@lezer/common';
import { soundsLikeSubscribing } from '../../vocabulary.ts';
import { isBind, wrappedFunction } from './subscribing-call.ts';
import {
  argumentsOf,
  calledName,
  callTaking,
  dottedPath,
  isSame,
  isString,
  parts,
  textOf,
  unwrap,
} from './syntax.ts';

const MAX_LABEL_LENGTH = 60;

/** What an anonymous function is for, as far as the place where it is written tells. */
export interface Role {
  /** As `on pointerdown` or `post /orders`. */
  readonly action: string;
  /** What it is attached to, as `#next` or `coin`. */
  readonly target: string | undefined;
  /** It waits for something, unlike the callback of `map`. */
  readonly listens: boolean;
}

export function roleOf(callback: SyntaxNode, text: string): Role | undefined {
  const { parent } = callback;
  if (parent?.name === 'Interpolation') {
    const event = /@([\w:.-]+)=["']?$/.exec(text.slice(Math.max(parent.from - 100, 0), parent.from))?.[1];
    return event === undefined ? undefined : { action: `on ${event}`, target: undefined, listens: true };
  }
  const call = callTaking(withWrappers(callback, text));
  if (!call) return undefined;
  const method = calledName(call, text);
  const before = argumentsOf(call).filter((arg) => arg.to <= callback.from);
  const literal = before.find((arg) => isString(arg) || parts(arg).some(isString));
  const subject = literal ?? before.find((arg) => !/priority$/i.test(textOf(arg, text)));
  const event = subject && labelOf(subject, text);
  const callee = unwrap(parts(call)[0]);
  const target = callee?.name === 'MemberExpression' ? labelOf(parts(callee)[0], text) : undefined;
  // A server's `listen` takes an address, not an event.
  if (soundsLikeSubscribing(method) && method !== 'listen') {
    if (event !== undefined) return { action: `on ${event}`, target, listens: true };
    return {
      action: target === undefined ? method : `on ${target}`,
      target: undefined,
      listens: true,
    };
  }
  const action = [method || 'callback', event].filter(Boolean).join(' ');
  return { action, target, listens: method === 'listen' || (literal !== undefined && method !== 'replace') };
}

/** `#next.onclick`, for a function that is assigned to a handler property of an element that was looked up. */
export function handlerProperty(callback: SyntaxNode, text: string): string | undefined {
  const assigned = callback.parent?.name === 'AssignmentExpression' ? parts(callback.parent)[0] : undefined;
  if (assigned?.name !== 'MemberExpression' || !assigned.lastChild) return undefined;
  const property = textOf(assigned.lastChild, text);
  const target = labelOf(parts(assigned)[0], text);
  return /^on\w+$/.test(property) && target !== undefined ? `${target}.${property}` : undefined;
}

/** The whole of `function () {}.bind(this)`, or of `debounce(() => {})` where that is an argument in turn. */
function withWrappers(callback: SyntaxNode, text: string): SyntaxNode {
  const value = callback.parent?.name === 'ParenthesizedExpression' ? callback.parent : callback;
  const call = value.parent?.parent;
  if (call && isBind(call, text)) return call;
  const taking = callTaking(callback);
  const isWrapped = taking && callTaking(taking) && isSame(wrappedFunction(taking, text), callback);
  return isWrapped ? withWrappers(taking, text) : callback;
}

/** A word for an event or an object: a string's text, a path's last name, or what a look-up asks for. */
function labelOf(value: SyntaxNode | undefined, text: string): string | undefined {
  const node = unwrap(value);
  if (!node) return undefined;
  if (isString(node)) return textOf(node, text).slice(1, -1).replace(/\s+/g, ' ').slice(0, MAX_LABEL_LENGTH);
  if (node.name === 'ArrayExpression') {
    const [first, second] = parts(node);
    const label = labelOf(first, text);
    return label !== undefined && second ? `${label}, …` : label;
  }
  if (node.name === 'CallExpression') {
    const method = calledName(node, text);
    // In a chain, each call returns the emitter.
    if (soundsLikeSubscribing(method) || method === 'pipe')
      return labelOf(parts(parts(node)[0] ?? null)[0], text);
    const label = labelOf(argumentsOf(node)[0], text);
    return label !== undefined && method === 'getElementById' ? `#${label}` : label;
  }
  if (node.name === 'BinaryExpression') return labelOf(parts(node).find(isString), text);
  const name = dottedPath(node, text).at(-1);
  return name === 'this' ? undefined : name;
}
