import { buildGraph } from '../analysis/graph/build-graph.ts';
import { type GraphEdge, type GraphNode, isIdle, meanSelfTime } from '../analysis/graph/graph.ts';
import { laterText } from '../analysis/graph/later-text.ts';
import { busiest } from '../analysis/graph/subgraph.ts';
import { coarsestResolution } from '../analysis/publish-times.ts';
import type { TraceSource } from '../store/records.ts';
import { formatDuration, plural } from '../text/format.ts';
import { noCallsText } from '../text/labels.ts';
import { printable, shortened } from '../text/printable.ts';

/** Mermaid refuses more than 500 edges or 50,000 characters. */
const MAX_NODES = 200;
const MAX_EDGES = 400;
const MAX_LENGTH = 49_000;
const MAX_LABEL = 80;

/**
 * Mermaid reads a label as Markdown and HTML, with icons and maths on top, so all but words become entities.
 * A dot stays between letters, unless it would make a link of `www.`.
 */
const label = (text: string, ownWords = ''): string =>
  `"${printable(shortened(text, MAX_LABEL)).replace(/(?<!www)(?<=\p{L})\.(?=\p{L})|([^\p{L}\p{N} ]|^ )/giu, (same, other?: string) => (other ? `#${other.codePointAt(0)};` : same)) || '#32;'}${ownWords}"`;

function shape(node: GraphNode): string {
  if (node.kind === 'code') return `[${label(node.name)}]`;
  const name = node.bus ? `${node.name} (${node.bus})` : node.name;
  return `([${label(name, node.thinned > 0 ? ` · ${node.publishes} publishes, ${node.thinned} thinned` : '')}])`;
}

/** The publisher, event and subscriber graph as a Mermaid flowchart. */
export function toMermaid(source: TraceSource): string {
  const whole = buildGraph(source);
  const resolution = coarsestResolution(source);
  const arrow = (edge: GraphEdge): string => {
    const from = whole.nodes.get(edge.from);
    if (isIdle(edge) && from?.kind === 'event') return `-.->|${noCallsText(from.event)}|`;
    if (edge.kind === 'publish') {
      const count = `${edge.publishes}${edge.partial ? ' kept' : ''}`;
      const later = laterText(edge, resolution);
      return later ? `-.->|"${count} · ${later.replace('<', '#60;')}"|` : `-->|${count}|`;
    }
    const mean = meanSelfTime(edge);
    return `-->|"${edge.calls}${mean === undefined ? '' : ` × ${formatDuration(mean, resolution).replace('<', '#60;')}`}"|`;
  };
  for (let limit = MAX_NODES; ; limit = Math.floor(limit * 0.8)) {
    const { nodes, edges } = busiest(whole, limit);
    const ids = new Map([...nodes.keys()].map((id, index) => [id, `n${index + 1}`]));
    const omitted = whole.nodes.size - nodes.size;
    const text = [
      'flowchart LR',
      ...[...nodes.values()].map((node) => `  ${ids.get(node.id)}${shape(node)}`),
      ...[...edges.values()].map((edge) => `  ${ids.get(edge.from)} ${arrow(edge)} ${ids.get(edge.to)}`),
      ...(omitted > 0 ? [`  rest>"${plural(omitted, 'quieter node')} left out"]`] : []),
      '',
    ].join('\n');
    if (edges.size <= MAX_EDGES && text.length <= MAX_LENGTH) return text;
  }
}
