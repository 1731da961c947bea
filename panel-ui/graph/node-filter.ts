import type { GraphNode } from '../../trace/analysis/graph/graph.ts';

/** The filter text that narrows the timeline to a node's traffic. */
export function filterFor(node: GraphNode): string {
  if (node.kind === 'event') return node.bus ? `${node.bus} ${node.name}` : node.name;
  // A name in brackets stands in for one that the publisher does not have.
  const nameless = node.name.startsWith('(') && !node.subscriber;
  return nameless && node.site ? node.site.file : node.name;
}
