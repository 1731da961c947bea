import type { SyntaxNode } from '@lezer/common';
import { ancestors, callTaking, descendants, parts, textOf, unwrap } from './syntax.ts';

export type Binding =
  /** Of a function that other code calls by name. */
  | { readonly kind: 'parameter'; readonly owner: SyntaxNode }
  /** A loop's variable, or a parameter of a callback, such as `forEach`'s or one in a list. */
  | { readonly kind: 'item' }
  | { readonly kind: 'declared'; readonly value: SyntaxNode | undefined };

/** What a variable's name stands for at a node. Undefined for an import or a global. */
export function bindingOf(name: string, node: SyntaxNode, text: string): Binding | undefined {
  const isName = (at: SyntaxNode): boolean => at.name === 'VariableDefinition' && textOf(at, text) === name;
  for (const scope of ancestors(node)) {
    for (const part of parts(scope)) {
      if (/^(?:ParamList|For\w*Spec)$/.test(part.name)) {
        const isParameterList = part.name === 'ParamList';
        const isImplicit = isParameterList && name === 'arguments' && scope.name !== 'ArrowFunction';
        if (!isImplicit && ![...descendants(part)].some(isName)) continue;
        const isCallback = callTaking(scope) !== undefined || scope.parent?.name === 'ArrayExpression';
        return isParameterList && !isCallback ? { kind: 'parameter', owner: scope } : { kind: 'item' };
      }
      const declaration = part.name === 'ExportDeclaration' ? (parts(part).at(-1) ?? part) : part;
      if (!/^(?:Function|Variable)Declaration$/.test(declaration.name)) continue;
      const members = parts(declaration);
      const at = members.findIndex(isName);
      if (at === -1) continue;
      if (declaration.name === 'FunctionDeclaration') return { kind: 'declared', value: declaration };
      const [next, value] = members.slice(at + 1).filter((member) => member.name !== 'TypeAnnotation');
      return { kind: 'declared', value: next?.name === 'Equals' ? unwrap(value) : undefined };
    }
  }
  return undefined;
}
