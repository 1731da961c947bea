import type { PublishRecord } from '../../store/records.ts';
import { eventNodeId } from './build-graph.ts';
import { codeIdentity } from './code-identity.ts';
import { edgeId, type Graph, type Grouping, isIdle } from './graph.ts';

/** These nodes, and the edges between them. */
export function subgraph({ nodes, edges }: Graph, ids: ReadonlySet<string>): Graph {
  return {
    nodes: new Map([...nodes].filter(([id]) => ids.has(id))),
    edges: new Map([...edges].filter(([, { from, to }]) => ids.has(from) && ids.has(to))),
  };
}

/** An event with its publishers and subscribers; or code with its events and whoever is at their far end. */
export function neighbourhood(graph: Graph, id: string): Graph {
  const steps = graph.nodes.get(id)?.kind === 'code' ? 2 : 1;
  const ids = new Set([id]);
  for (const [near, far] of [
    ['from', 'to'],
    ['to', 'from'],
  ] as const) {
    let front = new Set([id]);
    for (let step = 0; step < steps; step++) {
      const next = new Set<string>();
      for (const edge of graph.edges.values()) if (front.has(edge[near])) next.add(edge[far]);
      for (const reached of next) ids.add(reached);
      front = next;
    }
  }
  return subgraph(graph, ids);
}

/** What to look at first: the app's code that ran, with its events. Failing that, whatever ran. */
export function heartOf(graph: Graph): Graph {
  const isAppCode = (id: string): boolean => {
    const node = graph.nodes.get(id)!;
    return node.kind === 'code' && !!node.site && !node.site.library;
  };
  const active = [...graph.edges.values()].filter((edge) => !isIdle(edge));
  const own = active.filter(({ from, to, errors }) => errors > 0 || isAppCode(from) || isAppCode(to));
  const edges = own.length > 0 ? own : active;
  return edges.length > 0 ? subgraph(graph, new Set(edges.flatMap(({ from, to }) => [from, to]))) : graph;
}

/** At most `limit` nodes: the ends of the busiest edges, after those in `keep`. */
export function busiest(graph: Graph, limit: number, keep: Iterable<string> = []): Graph {
  if (graph.nodes.size <= limit) return graph;
  const ids = new Set([...keep].filter((id) => graph.nodes.has(id)).slice(0, limit));
  const edges = [...graph.edges.values()].sort((a, b) => b.publishes + b.calls - a.publishes - a.calls);
  for (const { from, to } of edges) {
    if (ids.size + Number(!ids.has(from)) + Number(!ids.has(to)) <= limit) ids.add(from).add(to);
  }
  return subgraph(graph, ids);
}

/** The ids of the nodes and edges that one publish went through. */
export function pathOf(publish: PublishRecord, grouping: Grouping): Set<string> {
  const event = eventNodeId(publish.event);
  const publisher = codeIdentity(publish.cause?.subscription ?? publish.stack, grouping).id;
  const ids = new Set([event, publisher, edgeId(publisher, event)]);
  for (const { subscription, outcome } of publish.deliveries) {
    if (outcome === 'filtered' || outcome === 'skipped') continue;
    const subscriber = codeIdentity(subscription, grouping).id;
    ids.add(subscriber).add(edgeId(event, subscriber));
  }
  return ids;
}
