import type { SyntaxNode } from '@lezer/common';
import { soundsLikePublishing } from '../../vocabulary.ts';
import { handlerProperty, roleOf } from './callback-role.ts';
import { nameOf } from './declared-name.ts';
import { forwardingOf } from './forwarding.ts';
import { perNode } from './per-node.ts';
import { type Callback, callbacksIn } from './rivals.ts';
import { ANY_FUNCTION } from './subscribing-call.ts';
import { ancestors, calledName, descendants, isFunction, isInlineFunction } from './syntax.ts';

const TOP_LEVEL = '(top level)';
const FUNCTION_DECLARATION =
  /function (\w+)\s*\(|(?:const|let|var) (\w+) = (?:async )?(?:\(|function ?\(|\w+ =>)/g;
const PASSED_METHOD = /[,(]\s*this\.(#?\w+)(?=\s*[,)]|\.bind\()/g;

/** `Class.method` or the like for the nearest function around a node that has a name or a role. */
export function enclosingName(node: SyntaxNode, text: string): string {
  for (const at of ancestors(node)) {
    const name = writtenName(at, text);
    if (name !== undefined) return name;
    if (isInlineFunction(at) && roleOf(at, text)?.listens) return callbackName(at, text);
  }
  return TOP_LEVEL;
}

/** An anonymous function goes by the named one around it, and by its role too where that alone would mislead. */
export const callbackName = perNode((node, text: string): string => {
  const scope = scopeOf(node, text);
  const scopeName = scope && writtenName(scope, text);
  const role = roleOf(node, text);
  if (!scope || !role) return scopeName ?? TOP_LEVEL;

  const { unnamed, alike, twins, earlierTwins } = callbacksIn(scope, text).rivalsOf({ node, role });
  const mayBorrow = scopeName !== undefined && unnamed === 0 && !isPassedAround(scopeName, scope, text);
  if (mayBorrow && !bothMayPublish({ node, role }, scope, text)) return scopeName;

  const showsTarget = scopeName === undefined || twins < alike;
  const name = [scopeName, showsTarget ? role.target : undefined, role.action].filter(Boolean).join(' > ');
  return earlierTwins === 0 ? name : `${name} (${earlierTwins + 1})`;
});

/** The method that a callback only calls, unless others call it too and their arguments make the difference. */
export function standInName(node: SyntaxNode, text: string): string | undefined {
  const forwarding = forwardingOf(node, text);
  if (!forwarding?.addsArguments) return forwarding?.name;
  const scope = scopeOf(node, text);
  return scope && callbacksIn(scope, text).isShared(forwarding, node) ? undefined : forwarding.name;
}

/** The nearest named function or class around a node, else the file. */
function scopeOf(node: SyntaxNode, text: string): SyntaxNode | undefined {
  return [...ancestors(node.parent)].find((at) => !at.parent || writtenName(at, text) !== undefined);
}

function writtenName(node: SyntaxNode, text: string): string | undefined {
  const found = nameOf(node, text);
  if (!found) return isInlineFunction(node) ? handlerProperty(node, text) : undefined;
  if (found.owner) return `${found.owner}.${found.name}`;
  if (!isFunction(node) || !isAmbiguous(found.name, node, text)) return found.name;
  const outer = node.parent && [...ancestors(node.parent)].find((at) => isFunction(at) && nameOf(at, text));
  return outer ? `${writtenName(outer, text)} > ${found.name}` : found.name;
}

const fileOf = (node: SyntaxNode): SyntaxNode => [...ancestors(node)].at(-1) ?? node;

/** Whether a local function's name could be any function's, or is also another's in the file. */
function isAmbiguous(name: string, node: SyntaxNode, text: string): boolean {
  return ANY_FUNCTION.exec(name)?.[0] === name || repeatedNames(fileOf(node), text).has(name);
}

const repeatedNames = perNode((_file, text: string) => {
  const seen = new Set<string | undefined>();
  const repeated = new Set<string | undefined>();
  for (const [, declared, assigned] of text.matchAll(FUNCTION_DECLARATION)) {
    const name = declared ?? assigned;
    (seen.has(name) ? repeated : seen).add(name);
  }
  return repeated;
});

/** Whether a method is itself a callback somewhere, as in `once('boot', this.boot, this)`. */
function isPassedAround(name: string, node: SyntaxNode, text: string): boolean {
  const method = /\.(#?\w+)$/.exec(name)?.[1];
  return method !== undefined && passedMethods(fileOf(node), text).has(method);
}

const passedMethods = perNode(
  (_file, text: string) => new Set(Array.from(text.matchAll(PASSED_METHOD), ([, method]) => method)),
);

const isCall = (node: SyntaxNode): boolean => node.name === 'CallExpression';

/** Under one name, what a listener publishes could not be told from what the function around it does. */
function bothMayPublish({ node, role }: Callback, scope: SyntaxNode, text: string): boolean {
  const publishes = (each: SyntaxNode): boolean =>
    isCall(each) && soundsLikePublishing(calledName(each, text));
  if (role.target === undefined || ![...descendants(node)].some(publishes)) return false;
  const { firstEnd, lastStart } = extentOfCalls(scope);
  return firstEnd <= node.from || lastStart >= node.to;
}

const extentOfCalls = perNode((scope) => {
  let firstEnd = Infinity;
  let lastStart = -Infinity;
  for (const node of descendants(scope)) {
    if (!isCall(node)) continue;
    firstEnd = Math.min(firstEnd, node.to);
    lastStart = Math.max(lastStart, node.from);
  }
  return { firstEnd, lastStart };
});
