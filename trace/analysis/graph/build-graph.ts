import type { EventRecord, TraceSource } from '../../store/records.ts';
import { siteName } from '../../text/labels.ts';
import { codeIdentity } from './code-identity.ts';
import { GraphTally, type GraphScope } from './graph-tally.ts';
import {
  addTraffic,
  edgeId,
  noTraffic,
  type CodeNode,
  type Graph,
  type GraphEdge,
  type GraphNode,
  type Grouping,
} from './graph.ts';
import type { Link } from './link-table.ts';

/** The graph of a trace, in one shot. */
export function buildGraph(source: TraceSource, grouping: Grouping = 'function', scope?: GraphScope): Graph {
  const tally = new GraphTally(source, scope);
  tally.catchUp();
  return graphOf(tally, grouping);
}

export const eventNodeId = (event: EventRecord): string => `event ${event.id}`;

/** Equal for the links of one function's subscriptions to one event, whichever events reached them. */
const listenerOf = ({ code }: Link): string =>
  `${'stack' in code ? code.event.id : ''} ${codeIdentity(code, 'function').id}`;

/** Names and groups a tally's links as they are now. It costs the number of links, not of publishes. */
export function graphOf(tally: GraphTally, grouping: Grouping): Graph {
  const nodes = new Map<string, GraphNode>();
  const edges = new Map<string, GraphEdge>();

  const codeNode = ({ code }: Link): CodeNode => {
    const identity = codeIdentity(code, grouping);
    if (!nodes.has(identity.id)) {
      nodes.set(identity.id, {
        kind: 'code',
        ...identity,
        members: new Set(),
        publisher: false,
        subscriber: false,
        ...noTraffic(),
      });
    }
    const node = nodes.get(identity.id) as CodeNode;
    node.members.add('stack' in code ? code.name : siteName(code.site));
    return node;
  };
  const eventNode = ({ event }: Pick<Link, 'event'>): GraphNode => {
    const id = eventNodeId(event);
    if (!nodes.has(id)) {
      const bus = event.busType.kind === 'emitter' ? event.busType.name : undefined;
      nodes.set(id, { kind: 'event', id, name: event.name, event, bus, ...noTraffic() });
    }
    return nodes.get(id)!;
  };
  const connect = (kind: GraphEdge['kind'], link: Link): void => {
    const code = codeNode(link);
    const event = eventNode(link);
    code[kind === 'publish' ? 'publisher' : 'subscriber'] = true;
    const [from, to] = kind === 'publish' ? [code.id, event.id] : [event.id, code.id];
    const id = edgeId(from, to);
    if (!edges.has(id)) edges.set(id, { id, kind, from, to, ...noTraffic() });
    for (const total of [code, event, edges.get(id)!]) addTraffic(total, link);
    if (kind === 'publish' && tally.thinned.has(link.event)) code.partial = edges.get(id)!.partial = true;
  };

  const { published, delivered, subscribed, undecided } = tally.links;
  for (const link of published) connect('publish', link);
  for (const [event, count] of tally.thinned) {
    addTraffic(eventNode({ event }), { ...noTraffic(), publishes: count, thinned: count });
  }
  for (const link of delivered) connect('delivery', link);
  const reached = new Set([...delivered].map(listenerOf));
  const maybeReached = new Set([...undecided].map(listenerOf));
  for (const link of subscribed) {
    const listener = listenerOf(link);
    // It would be drawn as never called.
    if (maybeReached.has(listener) && !reached.has(listener)) continue;
    // Neither `*` nor the `click` of an ancestor in the DOM is an event of its own: deliveries show what they listen to.
    const ownEdge = edgeId(eventNodeId(link.event), codeIdentity(link.code, grouping).id);
    if (reached.has(listener) && !edges.has(ownEdge)) addTraffic(codeNode(link), link);
    else connect('delivery', link);
  }
  return { nodes, edges };
}
