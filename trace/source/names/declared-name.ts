import type { SyntaxNode } from '@lezer/common';
import { partitionPoint } from '../../store/by-time.ts';
import { perNode } from './per-node.ts';
import {
  ancestors,
  calledName,
  dottedPath,
  isClass,
  isInlineFunction,
  isWrapper,
  parts,
  textOf,
} from './syntax.ts';

export interface Name {
  readonly name: string;
  /** The class or object that it is a member of. */
  readonly owner?: string;
}

/** The innermost class around a node. Empty if that class has no name. */
export function enclosingClass(node: SyntaxNode, text: string): string | undefined {
  for (const at of ancestors(node)) if (isClass(at)) return className(at, text);
  return undefined;
}

/** A minifier moves a class that is used once to that use, and maps it there: to `Saved` in `new Saved()`. */
export function mentionedClass(node: SyntaxNode, text: string): string | undefined {
  const isUse = node.name === 'VariableName' && /^(?:NewExpression|ArgList)$/.test(node.parent?.name ?? '');
  return isUse && /^\p{Lu}/u.test(textOf(node, text)) ? textOf(node, text) : undefined;
}

/** The class or object that `this` stands for at a node, as far as the text tells. */
export function ownerOfThis(node: SyntaxNode, text: string): string | undefined {
  for (const at of ancestors(node)) {
    if (isClass(at)) return className(at, text);
    if (at.name === 'ArrowFunction') continue;
    const found = nameOf(at, text);
    if (found) return found.owner ?? (/^[A-Z]/.test(found.name) ? found.name : undefined);
  }
  return undefined;
}

export function standsForThis(name: string | undefined): boolean {
  return /^(?:this|self|that|_this\d*)$/.test(name ?? '');
}

export function declaredName(node: SyntaxNode, text: string): string | undefined {
  const name = node.getChild('VariableDefinition');
  // Lezer reads `export default class extends Base` as an error followed by the name `Base`.
  return name && !name.prevSibling?.type.isError ? textOf(name, text) : undefined;
}

/** The name that the text gives to a function, a class or a member. */
export function nameOf(node: SyntaxNode, text: string): Name | undefined {
  if (isClass(node)) return { name: className(node, text) ?? '(anonymous class)' };
  if (node.name === 'FunctionDeclaration') return { name: declaredName(node, text) ?? 'default' };
  if (node.name === 'MethodDeclaration' || node.name === 'PropertyDeclaration') return memberName(node, text);
  if (node.name === 'Property') return node.getChild('ParamList') ? memberName(node, text) : undefined;
  if (!isInlineFunction(node)) return undefined;
  const bound = boundName(node, text);
  const own = declaredName(node, text);
  return own && !bound?.owner ? { name: own } : bound;
}

function className(node: SyntaxNode, text: string): string | undefined {
  return declaredName(node, text) ?? boundName(node, text)?.name;
}

function memberName(member: SyntaxNode, text: string): Name | undefined {
  const key = parts(member).find((part) => /PropertyDefinition$|^(?:String|Number)$/.test(part.name));
  const [open, close] = [member.getChild('['), member.getChild(']')];
  const name =
    open && close ? text.slice(open.from, close.to) : key && textOf(key, text).replace(/^['"]|['"]$/g, '');
  const holder = member.parent;
  if (!name || !holder) return undefined;
  return {
    name,
    owner: holder.name === 'ClassBody' ? enclosingClass(holder, text) : objectName(holder, text),
  };
}

/** The name under which a value is stored: a variable, a property or the target of an assignment. */
function boundName(value: SyntaxNode, text: string): Name | undefined {
  let node = value;
  while (node.parent && isWrapper(node.parent)) node = node.parent;
  const { parent } = node;
  switch (parent?.name) {
    case 'VariableDeclaration': {
      const targets = declaredTargets(parent);
      const target = targets[partitionPoint(targets, ({ to }) => to <= node.from) - 1];
      return target?.name === 'VariableDefinition' ? { name: textOf(target, text) } : undefined;
    }
    case 'Property':
    case 'PropertyDeclaration':
      return memberName(parent, text);
    case 'AssignmentExpression':
      return pathName(parts(parent)[0], text);
    case 'ExportDeclaration':
      return value.name === 'ArrowFunction' ? { name: 'default' } : undefined;
    default:
      return undefined;
  }
}

const declaredTargets = perNode((declaration) =>
  parts(declaration).filter(({ name }) => /Definition$|Pattern$/.test(name)),
);

function pathName(target: SyntaxNode | undefined, text: string): Name | undefined {
  const path = dottedPath(target, text).filter((part) => part !== 'prototype');
  const [name, owner] = path.toReversed();
  if (!name || !target) return undefined;
  if (owner === 'this') return { name, owner: ownerOfThis(target, text) };
  return /^(?:module|exports|window|globalThis)$/.test(owner ?? '') ? { name } : { name, owner };
}

function objectName(object: SyntaxNode, text: string): string | undefined {
  const call = object.parent?.name === 'ArgList' ? object.parent.parent : null;
  if (!call) return boundName(object, text)?.name;
  // `Object.assign(Cart.prototype, { … })` adds to its first argument.
  const first = parts(object.parent)[0];
  const isMixin = /^(?:assign|extend)$/.test(calledName(call, text)) && dottedPath(first, text).length > 0;
  if (isMixin && first && textOf(first, text).endsWith('.prototype')) return pathName(first, text)?.name;
  // `View = Base.extend({ … })` makes a class, but `token = subscribe(f, { filter() {} })` does not.
  const name = boundName(call, text)?.name;
  return name && (/^[A-Z]/.test(name) || /^(?:extend|freeze)$/.test(calledName(call, text)))
    ? name
    : constructorName(object, text);
}

/** `new Class({ initialize: function Cart() {} })` names the class, wherever it is stored. */
const constructorName = perNode((object, text: string): string | undefined => {
  for (const member of object.getChildren('Property')) {
    const [key, value] = parts(member);
    const isConstructor = key && /^(?:initialize|constructor|init)$/.test(textOf(key, text));
    const name =
      isConstructor && value?.name === 'FunctionExpression' ? declaredName(value, text) : undefined;
    if (name && /^[A-Z]/.test(name)) return name;
  }
  return undefined;
});
