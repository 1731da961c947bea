import type { SyntaxNode } from '@lezer/common';
import { perNode } from './per-node.ts';

export function textOf(node: SyntaxNode, text: string): string {
  return text.slice(node.from, node.to);
}

export function* ancestors(node: SyntaxNode | null): Generator<SyntaxNode> {
  for (let at = node; at; at = at.parent) yield at;
}

/** A node's children without comments and punctuation. */
export function parts(node: SyntaxNode | null): readonly SyntaxNode[] {
  return node ? partsOf(node) : [];
}

const partsOf = perNode((node) => {
  const found = [];
  for (let child = node.firstChild; child; child = child.nextSibling) {
    if (/^\w/.test(child.name) && !child.name.endsWith('Comment')) found.push(child);
  }
  return found;
});

export function isSame(a: SyntaxNode | null | undefined, b: SyntaxNode): boolean {
  return a?.from === b.from && a.to === b.to && a.name === b.name;
}

export function isClass(node: SyntaxNode): boolean {
  return node.name === 'ClassDeclaration' || node.name === 'ClassExpression';
}

export function isInlineFunction(node: SyntaxNode): boolean {
  return node.name === 'ArrowFunction' || node.name === 'FunctionExpression';
}

/** Parentheses, and TypeScript's `as`, `satisfies`, `!` and type arguments: none changes the value. */
export function isWrapper(node: SyntaxNode): boolean {
  if (node.name === 'ParenthesizedExpression' || node.name === 'InstantiationExpression') return true;
  if (node.name === 'PostfixExpression') return node.lastChild?.name === 'LogicOp';
  return node.name === 'BinaryExpression' && ['as', 'satisfies'].includes(parts(node)[1]?.name ?? '');
}

export function unwrap(node: SyntaxNode | undefined): SyntaxNode | undefined {
  let inner = node;
  while (inner && isWrapper(inner)) inner = parts(inner)[0];
  return inner;
}

/** `this.view.render` as its three names. Empty unless the expression is only names and dots. */
export function dottedPath(node: SyntaxNode | undefined, text: string): string[] {
  const path = [];
  let at = unwrap(node);
  while (at?.name === 'MemberExpression') {
    if (!at.lastChild?.name.endsWith('PropertyName')) return [];
    path.unshift(textOf(at.lastChild, text));
    at = unwrap(parts(at)[0]);
  }
  return at && /^(?:this|VariableName|VariableDefinition)$/.test(at.name) ? [textOf(at, text), ...path] : [];
}

/** The last name before a call's parentheses. */
export function calledName(call: SyntaxNode, text: string): string {
  const callee = unwrap(parts(call)[0]);
  const name = callee?.name === 'MemberExpression' ? callee.lastChild : callee;
  return name?.name.endsWith('Name') ? textOf(name, text) : '';
}

export const isFunction = perNode(
  (node) => node.getChild('ParamList') !== null && node.name !== 'FunctionSignature',
);

export const argumentsOf = perNode((call): readonly SyntaxNode[] =>
  parts(call.getChild('ArgList')).flatMap((arg) => (arg.name === 'Spread' ? [] : (unwrap(arg) ?? []))),
);

/** The call that a value is an argument of. */
export function callTaking(value: SyntaxNode): SyntaxNode | undefined {
  let node = value;
  while (node.parent && isWrapper(node.parent)) node = node.parent;
  return node.parent?.name === 'ArgList' ? (node.parent.parent ?? undefined) : undefined;
}

/** The nodes inside one, in the order of the text. Those inside a node that `enters` refuses are left out. */
export function* descendants(
  root: SyntaxNode,
  enters: (node: SyntaxNode) => boolean = () => true,
): Generator<SyntaxNode> {
  const pending = parts(root).toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    yield node;
    if (enters(node)) for (const part of parts(node).toReversed()) pending.push(part);
  }
}

export function isString(node: SyntaxNode): boolean {
  return node.name === 'String' || node.name === 'TemplateString';
}
