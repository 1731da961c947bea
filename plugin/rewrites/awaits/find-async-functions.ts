import type { ArrowFunctionExpression, Function, Node, Program } from 'oxc-parser';
import { childrenOf } from '../../children-of.ts';

/** A node, with the way up from it. */
export interface Path {
  readonly node: Node;
  readonly parent: Path | undefined;
}

export interface AsyncFunction {
  readonly node: Function | ArrowFunctionExpression;
  /** All that it holds outside the functions nested in it, each node after those inside it. */
  readonly paths: Path[];
}

/** Each after those nested in it. */
export function findAsyncFunctions(program: Program): AsyncFunction[] {
  const found: AsyncFunction[] = [];
  // No recursion, since generated code nests deeper than the stack. Last child first, so that the reverse is in order.
  const pending: (Path & { owner: AsyncFunction | undefined })[] = [
    { node: program, parent: undefined, owner: undefined },
  ];
  for (let path = pending.pop(); path; path = pending.pop()) {
    const { node } = path;
    let { owner } = path;
    owner?.paths.push(path);
    if (isFunction(node)) {
      owner = node.async ? { node, paths: [] } : undefined;
      if (owner) found.push(owner);
    }
    for (const child of childrenOf(node)) pending.push({ node: child, parent: path, owner });
  }
  for (const { paths } of found) paths.reverse();
  return found.reverse();
}

const isFunction = (node: Node): node is AsyncFunction['node'] =>
  node.type === 'FunctionDeclaration' ||
  node.type === 'FunctionExpression' ||
  node.type === 'ArrowFunctionExpression';
