import type { CodeNode, Graph, GraphNode } from '../../trace/analysis/graph/graph.ts';
import { escapePattern, exactTerm, type TextKey } from '../../trace/filter/parse-filter.ts';

/** The filter text that narrows the timeline to a node's traffic. */
export function filterFor(node: GraphNode, graph: Graph): string {
  if (node.kind === 'event') {
    const event = exactTerm('event', node.name);
    return node.bus === undefined && !hasNamesake(node, graph)
      ? event
      : `${event} ${exactTerm('bus', node.event.busType.name)}`;
  }
  const others = [...graph.nodes.values()].filter(
    (other): other is CodeNode => other.kind === 'code' && other.id !== node.id,
  );
  const file = node.site?.file;
  if (node.unit === 'file' && file && !others.some(({ site }) => site?.file === file))
    return exactTerm('in', file);

  const terms = [anyOf('in', [...node.members])];
  if (others.some(({ members }) => [...members].some((name) => node.members.has(name)))) {
    // Namesakes differ in their file, and anonymous functions of one file in their events.
    if (file) terms.push(exactTerm('in', file));
    terms.push(anyOf('event', eventsOf(node, graph)));
  }
  return terms.join(' ');
}

const hasNamesake = ({ id, name }: GraphNode, { nodes }: Graph): boolean =>
  [...nodes.values()].some((other) => other.kind === 'event' && other.name === name && other.id !== id);

function eventsOf({ id }: CodeNode, { nodes, edges }: Graph): string[] {
  const ids = [...edges.values()].flatMap(({ from, to }) => (from === id ? to : to === id ? from : []));
  return [...new Set(ids.map((each) => nodes.get(each)!.name))];
}

const anyOf = (key: TextKey, names: readonly string[]): string =>
  names.length === 1 ? exactTerm(key, names[0]!) : `${key}:/^(${names.map(escapePattern).join('|')})$/`;
