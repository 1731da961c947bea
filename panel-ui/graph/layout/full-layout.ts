import { Graph, layout as dagre, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import { extendLayout } from './extend-layout.ts';
import {
  boundsOf,
  COLUMN_GAP,
  COLUMN_PITCH,
  emptyLayout,
  NODE_HEIGHT,
  NODE_WIDTH,
  ROW_GAP,
  type Layout,
  type Place,
  type Shape,
} from './layout.ts';

const PART_GAP = 18;
const ASPECT = 1.8;
/** Up to this height, one stack of parts reads better than several side by side. */
const MIN_BAND_HEIGHT = 1100;

/**
 * Lays out each unconnected part on its own and packs the parts into about the shape of a screen.
 * Dagre's time grows steeply with the edges, so it gets at most `edgeBudget` of them; other parts are placed greedily.
 */
export function fullLayout(shape: Shape, edgeBudget: number): Layout {
  let budget = edgeBudget;
  const parts = partsOf(shape).map((part) => {
    const affordable = part.edges.length <= budget;
    if (affordable) budget -= part.edges.length;
    const layout = affordable ? layered(part) : extendLayout(emptyLayout(), part);
    return { ...layout, bounds: boundsOf(layout) };
  });
  const area = parts.reduce(
    (sum, { bounds }) => sum + (bounds.width + COLUMN_PITCH) * (bounds.height + PART_GAP),
    0,
  );
  const bandHeight = Math.max(MIN_BAND_HEIGHT, Math.sqrt(area / ASPECT));

  const places = new Map<string, Place>();
  const routes = new Map<string, Place[]>();
  let [bandColumn, lastColumn, top] = [0, 0, 0];
  for (const part of parts) {
    if (top > 0 && top + part.bounds.height > bandHeight) [bandColumn, top] = [evenBelow(lastColumn) + 2, 0];
    const shift = bandColumn - evenBelow(part.bounds.x / COLUMN_PITCH);
    const move = ({ column, y }: Place): Place => ({
      column: column + shift,
      y: Math.round(y - part.bounds.y + top),
    });
    for (const [id, place] of part.places) {
      places.set(id, move(place));
      lastColumn = Math.max(lastColumn, place.column + shift);
    }
    for (const [id, route] of part.routes) routes.set(id, route.map(move));
    top += part.bounds.height + PART_GAP;
  }
  return { places, routes, provisional: new Set(shape.nodes.filter(({ idle }) => idle).map(({ id }) => id)) };
}

const evenBelow = (column: number): number => Math.floor(column / 2) * 2;

/** The connected parts, largest first. */
function partsOf({ nodes, edges }: Shape): Shape[] {
  type Part = { nodes: Shape['nodes'][number][]; edges: Shape['edges'][number][] };
  const partOf = new Map<string, Part>(nodes.map((node) => [node.id, { nodes: [node], edges: [] }]));
  for (const { from, to } of edges) {
    const [large, small] = [partOf.get(from)!, partOf.get(to)!].sort(
      (a, b) => b.nodes.length - a.nodes.length,
    );
    if (large === small) continue;
    for (const node of small!.nodes) {
      large!.nodes.push(node);
      partOf.set(node.id, large!);
    }
  }
  for (const edge of edges) partOf.get(edge.from)!.edges.push(edge);
  return [...new Set(partOf.values())].sort((a, b) => b.nodes.length - a.nodes.length);
}

function layered({ nodes, edges }: Shape): Pick<Layout, 'places' | 'routes'> {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: 'LR', nodesep: ROW_GAP, edgesep: ROW_GAP, ranksep: COLUMN_GAP });
  // Dagre breaks a cycle where its search closes it, so the search must start where the traffic does.
  const reached = new Set(edges.map(({ to }) => to));
  const ordered = nodes.toSorted((a, b) => Number(reached.has(a.id)) - Number(reached.has(b.id)));
  // It also keys plain objects by node name, so it gets no text from the app.
  const names = new Map(ordered.map(({ id }, index) => [id, `n${index}`]));
  for (const name of names.values()) graph.setNode(name, { width: NODE_WIDTH, height: NODE_HEIGHT });
  for (const { from, to } of edges) graph.setEdge(names.get(from)!, names.get(to)!, {});
  dagre(graph);

  const centre = (id: string): NodeLabel => graph.node(names.get(id)!);
  const xs = [...new Set(nodes.map(({ id }) => Math.round(centre(id).x!)))].sort((a, b) => a - b);
  const first = nodes.find(({ id }) => Math.round(centre(id).x!) === xs[0])!.event ? 1 : 0;
  const columns = new Map(xs.map((x, index) => [x, first + index]));
  const placeAt = ({ x, y }: { x?: number; y?: number }): Place => ({
    column: columns.get(Math.round(x!))!,
    y: y!,
  });

  const routes = new Map<string, Place[]>();
  for (const { id, from, to } of edges) {
    const points = graph.edge(names.get(from)!, names.get(to)!).points!.slice(1, -1);
    const route = points.filter(({ x }) => columns.has(Math.round(x))).map(placeAt);
    if (route.length > 0) routes.set(id, route);
  }
  return { places: new Map(nodes.map(({ id }) => [id, placeAt(centre(id))])), routes };
}
