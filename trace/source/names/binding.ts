import type { SyntaxNode } from '@lezer/common';
import { perNode } from './per-node.ts';
import { ancestors, callTaking, descendants, parts, textOf, unwrap } from './syntax.ts';

export type Binding =
  /** Of a function that other code calls by name. */
  | { readonly kind: 'parameter'; readonly owner: SyntaxNode }
  /** A loop's variable, or a parameter of a callback, such as `forEach`'s or one in a list. */
  | { readonly kind: 'item' }
  | { readonly kind: 'declared'; readonly value: SyntaxNode | undefined };

/** What a variable's name stands for at a node. Undefined for an import or a global. */
export function bindingOf(name: string, node: SyntaxNode, text: string): Binding | undefined {
  for (const scope of ancestors(node)) {
    const binding = bindingsIn(scope, text).get(name);
    if (binding) return binding;
  }
  return undefined;
}

const isDefinition = (node: SyntaxNode): boolean => node.name === 'VariableDefinition';

/** The names that a node's own children declare. Of two declarations, the first holds. */
const bindingsIn = perNode((scope, text: string): ReadonlyMap<string, Binding> => {
  const bindings = new Map<string, Binding>();
  const declare = (name: string, binding: Binding): void => {
    if (!bindings.has(name)) bindings.set(name, binding);
  };
  for (const part of parts(scope)) {
    if (/^(?:ParamList|For\w*Spec)$/.test(part.name)) {
      const isParameterList = part.name === 'ParamList';
      const isCallback = callTaking(scope) !== undefined || scope.parent?.name === 'ArrayExpression';
      const binding: Binding =
        isParameterList && !isCallback ? { kind: 'parameter', owner: scope } : { kind: 'item' };
      if (isParameterList && scope.name !== 'ArrowFunction') declare('arguments', binding);
      for (const each of descendants(part)) if (isDefinition(each)) declare(textOf(each, text), binding);
    }
    const declaration = part.name === 'ExportDeclaration' ? (parts(part).at(-1) ?? part) : part;
    if (!/^(?:Function|Variable)Declaration$/.test(declaration.name)) continue;
    const members = parts(declaration).filter((member) => member.name !== 'TypeAnnotation');
    for (const [at, member] of members.entries()) {
      if (!isDefinition(member)) continue;
      const assigned = members[at + 1]?.name === 'Equals' ? unwrap(members[at + 2]) : undefined;
      const value = declaration.name === 'FunctionDeclaration' ? declaration : assigned;
      declare(textOf(member, text), { kind: 'declared', value });
    }
  }
  return bindings;
});
