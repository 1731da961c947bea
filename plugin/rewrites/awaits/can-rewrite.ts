import type { Node, VariableDeclaration } from 'oxc-parser';
import { childrenOf } from '../../children-of.ts';
import { isDirectEval } from '../../guards/scopes.ts';
import type { AsyncFunction, Path } from './find-async-functions.ts';

export const isAwaitUsing = (node: Node): node is VariableDeclaration =>
  node.type === 'VariableDeclaration' && node.kind === 'await using';

/** A function that cannot be rewritten exactly is left whole, and so has no origin after its first await. */
export const canRewrite = (found: AsyncFunction): boolean =>
  !found.paths.some(awaitsUnseen) && !redeclaresFunction(found);

/** No declaration can be put directly after this resource's, to tell when it is disposed of. */
const awaitsUnseen = ({ node, parent }: Path): boolean =>
  isAwaitUsing(node) && (node.declarations.length > 1 || parent?.node.type !== 'BlockStatement');

/** The body goes into a `try` block, where a function may not share its name, not even with a `var` from `eval`. */
function redeclaresFunction({ node: owner, paths }: AsyncFunction): boolean {
  const functions = paths.flatMap(({ node, parent }) =>
    node.type === 'FunctionDeclaration' && parent?.node === owner.body ? namesDeclared(node) : [],
  );
  if (functions.length === 0) return false;
  if (paths.some(({ node }) => isDirectEval(node))) return true;
  const names = paths.flatMap(({ node }) => namesDeclared(node));
  return functions.some((name) => names.indexOf(name) !== names.lastIndexOf(name));
}

function namesDeclared(node: Node): string[] {
  if (node.type === 'FunctionDeclaration') return namesIn(node.id!);
  const isVar = node.type === 'VariableDeclaration' && node.kind === 'var';
  return isVar ? node.declarations.flatMap(({ id }) => namesIn(id)) : [];
}

const namesIn = (pattern: Node): string[] =>
  pattern.type === 'Identifier' ? [pattern.name] : childrenOf(pattern).flatMap(namesIn);
