import type { SyntaxNode } from '@lezer/common';
import { soundsLikePublishing } from '../../vocabulary.ts';
import { handlerProperty, type Role, roleOf } from './callback-role.ts';
import { nameOf } from './declared-name.ts';
import { forwardingOf } from './forwarding.ts';
import { ANY_FUNCTION } from './subscribing-call.ts';
import { ancestors, calledName, descendants, isFunction, isInlineFunction, isSame } from './syntax.ts';

const TOP_LEVEL = '(top level)';

interface Callback {
  readonly node: SyntaxNode;
  readonly role: Role;
}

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
export function callbackName(node: SyntaxNode, text: string): string {
  const scope = scopeOf(node, text);
  const scopeName = scope && writtenName(scope, text);
  const role = roleOf(node, text);
  if (!scope || !role) return scopeName ?? TOP_LEVEL;

  const callbacks = callbacksIn(scope, text);
  const isRival = (other: Role): boolean => other.listens || (!role.listens && other.target === role.target);
  const rivals = callbacks.filter((other) => !isSame(other.node, node) && isRival(other.role));
  const isAlone = rivals.every((other) => standInName(other.node, text, callbacks) !== undefined);
  const mayBorrow = scopeName !== undefined && isAlone && !isPassedAround(scopeName, text);
  if (mayBorrow && !bothMayPublish({ node, role }, scope, text)) return scopeName;

  const alike = rivals.filter((other) => other.role.action === role.action);
  const twins = alike.filter((other) => other.role.target === role.target);
  const showsTarget = scopeName === undefined || twins.length < alike.length;
  const name = [scopeName, showsTarget ? role.target : undefined, role.action].filter(Boolean).join(' > ');
  const earlier = twins.filter((other) => other.node.from < node.from).length;
  return earlier === 0 ? name : `${name} (${earlier + 1})`;
}

/** The method that a callback only calls, unless others call it too and their arguments make the difference. */
export function standInName(node: SyntaxNode, text: string, callbacks?: Callback[]): string | undefined {
  const forwarding = forwardingOf(node, text);
  const scope = forwarding?.addsArguments ? scopeOf(node, text) : undefined;
  if (!scope) return forwarding?.name;
  const isShared = (callbacks ?? callbacksIn(scope, text)).some(
    (other) => !isSame(other.node, node) && forwardingOf(other.node, text)?.name === forwarding?.name,
  );
  return isShared ? undefined : forwarding?.name;
}

/** The nearest named function or class around a node, else the file. */
function scopeOf(node: SyntaxNode, text: string): SyntaxNode | undefined {
  return [...ancestors(node.parent)].find((at) => !at.parent || writtenName(at, text) !== undefined);
}

function writtenName(node: SyntaxNode, text: string): string | undefined {
  const found = nameOf(node, text);
  if (!found) return isInlineFunction(node) ? handlerProperty(node, text) : undefined;
  if (found.owner) return `${found.owner}.${found.name}`;
  if (!isFunction(node) || !isAmbiguous(found.name, text)) return found.name;
  const outer = node.parent && [...ancestors(node.parent)].find((at) => isFunction(at) && nameOf(at, text));
  return outer ? `${writtenName(outer, text)} > ${found.name}` : found.name;
}

/** Whether a local function's name could be any function's, or is also another's in the file. */
function isAmbiguous(name: string, text: string): boolean {
  if (ANY_FUNCTION.exec(name)?.[0] === name) return true;
  if (!/^\w+$/.test(name)) return false;
  const declarations = new RegExp(
    String.raw`function ${name}\s*\(|(?:const|let|var) ${name} = (?:async )?(?:\(|function ?\(|\w+ =>)`,
    'g',
  );
  return (text.match(declarations)?.length ?? 0) > 1;
}

/** Whether a method is itself a callback somewhere, as in `once('boot', this.boot, this)`. */
function isPassedAround(name: string, text: string): boolean {
  const method = /\.(#?\w+)$/.exec(name)?.[1];
  return (
    method !== undefined && new RegExp(String.raw`[,(]\s*this\.${method}(?:\s*[,)]|\.bind\()`).test(text)
  );
}

function callbacksIn(scope: SyntaxNode, text: string): Callback[] {
  const isNamed = (node: SyntaxNode): boolean => isFunction(node) && nameOf(node, text) !== undefined;
  return [...descendants(scope, (node) => !isNamed(node))].flatMap((node) => {
    const role = isInlineFunction(node) && !isNamed(node) ? roleOf(node, text) : undefined;
    return role ? [{ node, role }] : [];
  });
}

/** Under one name, what a listener publishes could not be told from what the function around it does. */
function bothMayPublish({ node, role }: Callback, scope: SyntaxNode, text: string): boolean {
  const isCall = (each: SyntaxNode): boolean => each.name === 'CallExpression';
  const isBeside = (call: SyntaxNode): boolean => call.to <= node.from || call.from >= node.to;
  return (
    role.target !== undefined &&
    [...descendants(node)].some((each) => isCall(each) && soundsLikePublishing(calledName(each, text))) &&
    [...descendants(scope)].some((each) => isCall(each) && isBeside(each))
  );
}
