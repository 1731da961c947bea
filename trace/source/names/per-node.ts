import { NodeWeakMap, type SyntaxNode } from '@lezer/common';

/** A shorter node is quick to read again, and there are too many of those to remember. */
const MIN_LENGTH = 500;

/**
 * Has `compute` run once for each long node, for as long as its tree lives. Every site asks about the blocks and the
 * functions around it, so reading those each time would take time in the square of a file's length.
 * Only the node is the key: any other argument must be the same throughout a tree, as its text is.
 */
export function perNode<Rest extends unknown[], Value>(
  compute: (node: SyntaxNode, ...rest: Rest) => Value,
): (node: SyntaxNode, ...rest: Rest) => Value {
  const known = new NodeWeakMap<{ value: Value }>();
  return (node, ...rest) => {
    if (node.to - node.from < MIN_LENGTH) return compute(node, ...rest);
    const entry = known.get(node) ?? { value: compute(node, ...rest) };
    known.set(node, entry);
    return entry.value;
  };
}
