import { isIdle, type Graph } from '../../../trace/analysis/graph/graph.ts';

export const NODE_WIDTH = 196;
export const NODE_HEIGHT = 36;
export const COLUMN_GAP = 68;
export const ROW_GAP = 10;
export const COLUMN_PITCH = NODE_WIDTH + COLUMN_GAP;
export const ROW_PITCH = NODE_HEIGHT + ROW_GAP;

/** What a layout needs of a graph, in a form that can be sent to a worker. */
export interface Shape {
  readonly nodes: readonly { readonly id: string; readonly event: boolean; readonly idle: boolean }[];
  readonly edges: readonly { readonly id: string; readonly from: string; readonly to: string }[];
}

/** Code stands in even columns and events in odd ones, so no edge stays within a column. */
export interface Place {
  readonly column: number;
  /** Of the node's middle. */
  readonly y: number;
  /** Set once the columns are sized to their names. Until then they are all alike. */
  readonly span?: Span;
}

export interface Span {
  readonly x: number;
  readonly width: number;
}

export interface Layout {
  readonly places: ReadonlyMap<string, Place>;
  /** Where a long edge crosses the columns between its ends. */
  readonly routes: ReadonlyMap<string, readonly Place[]>;
  /** Nodes that have had no traffic yet, so their place in a chain is not known. */
  readonly provisional: ReadonlySet<string>;
}

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export const emptyLayout = (): Layout => ({ places: new Map(), routes: new Map(), provisional: new Set() });

export const shapeOf = ({ nodes, edges }: Graph): Shape => ({
  nodes: [...nodes.values()].map((node) => ({
    id: node.id,
    event: node.kind === 'event',
    idle: isIdle(node),
  })),
  edges: [...edges.values()].map(({ id, from, to }) => ({ id, from, to })),
});

export const boxOf = ({ column, y, span }: Place): Box => ({
  x: span?.x ?? column * COLUMN_PITCH,
  y: y - NODE_HEIGHT / 2,
  width: span?.width ?? NODE_WIDTH,
  height: NODE_HEIGHT,
});

export function boundsOf({ places, routes }: Pick<Layout, 'places' | 'routes'>): Box {
  if (places.size === 0) return { x: 0, y: 0, width: 0, height: 0 };
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const place of [...places.values(), ...[...routes.values()].flat()]) {
    const { x, y, width } = boxOf(place);
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x + width);
    bottom = Math.max(bottom, y + NODE_HEIGHT);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}
