import {
  isIdle,
  meanSelfTime,
  type GraphEdge,
  type GraphNode,
  type Traffic,
} from '../../trace/analysis/graph/graph.ts';
import { laterText } from '../../trace/analysis/graph/later-text.ts';
import { formatCount, formatDuration, plural } from '../../trace/text/format.ts';
import { noCallsText } from '../../trace/text/labels.ts';

export const NOTABLE_MS = 1;
export const SLOW_MS = 16;

export type Cost = 'cheap' | 'notable' | 'slow';

export function costOf(traffic: Traffic): Cost {
  const mean = meanSelfTime(traffic) ?? 0;
  return mean >= SLOW_MS ? 'slow' : mean >= NOTABLE_MS ? 'notable' : 'cheap';
}

export const nameOf = (node: GraphNode): string => node.name || '(empty name)';

export function roleOf(node: GraphNode): string {
  if (node.kind === 'event') return 'Event';
  return node.publisher && node.subscriber
    ? 'Subscriber and publisher'
    : node.publisher
      ? 'Publisher'
      : 'Subscriber';
}

function callFacts(traffic: Traffic, resolution: number, from?: GraphNode): string[] {
  if (traffic.calls === 0) return [from?.kind === 'event' ? noCallsText(from.event) : 'no calls seen'];
  const mean = meanSelfTime(traffic);
  const each = traffic.calls > 1 ? ' each' : '';
  return [
    plural(traffic.calls, 'call'),
    ...(mean === undefined ? [] : [formatDuration(mean, resolution) + each]),
  ];
}

function publishFact({ publishes, partial }: Traffic): string {
  if (publishes === 0) return 'never published';
  return partial
    ? plural(publishes, 'kept publish', 'kept publishes')
    : plural(publishes, 'publish', 'publishes');
}

const thinnedFacts = ({ thinned }: Traffic): string[] => (thinned ? [`${formatCount(thinned)} thinned`] : []);
const errorFacts = ({ errors }: Traffic): string[] => (errors ? [plural(errors, 'error')] : []);

/** The line under a node's name. */
export function captionOf(node: GraphNode, resolution: number): string {
  if (node.kind === 'event')
    return [publishFact(node), ...thinnedFacts(node), ...(node.bus ? [node.bus] : [])].join(' · ');
  const called = node.subscriber && (node.calls > 0 || isIdle(node));
  return called ? callFacts(node, resolution).join(' · ') : publishFact(node);
}

export function factsOf(node: GraphNode, resolution: number): string[] {
  if (node.kind === 'event') return [publishFact(node), ...thinnedFacts(node)];
  return [
    ...(node.subscriber ? callFacts(node, resolution) : []),
    ...(node.publisher ? [publishFact(node)] : []),
    ...errorFacts(node),
  ];
}

export function labelOf(node: GraphNode, resolution: number): string {
  // It starts with the text on show, which is what a user of voice control says.
  const caption = captionOf(node, resolution);
  const more = factsOf(node, resolution).filter((fact) => !caption.split(' · ').includes(fact));
  return [nameOf(node), caption, ...more, roleOf(node).toLowerCase()].join(', ');
}

export function edgeLabelOf(edge: GraphEdge, from: GraphNode, to: GraphNode, resolution: number): string {
  const later = laterText(edge, resolution);
  const facts =
    edge.kind === 'publish'
      ? [publishFact(edge), ...(later ? [later] : [])]
      : [
          ...callFacts(edge, resolution, from),
          ...errorFacts(edge),
          ...(edge.withheld ? [`${edge.withheld} not delivered`] : []),
        ];
  return [`${nameOf(from)} to ${nameOf(to)}`, ...facts].join(', ');
}
