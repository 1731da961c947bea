import { ROW_PITCH, type Layout, type Place, type Shape } from './layout.ts';

/**
 * Fits new nodes in beside their neighbours. A node that has had traffic never moves. One that had none moves at
 * most to the right of the first node that reaches it, so that a chain does not look like a cycle.
 */
export function extendLayout(layout: Layout, { nodes, edges }: Shape): Layout {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const places = new Map([...layout.places].filter(([id]) => byId.has(id)));
  const before = new Map(nodes.map(({ id }) => [id, [] as string[]]));
  const after = new Map(nodes.map(({ id }) => [id, [] as string[]]));
  for (const { from, to } of edges) {
    before.get(to)!.push(from);
    after.get(from)!.push(to);
  }
  const rows = new Map<number, number[]>();
  const rowsOf = (column: number): number[] => rows.get(column) ?? rows.set(column, []).get(column)!;
  for (const { column, y } of places.values()) rowsOf(column).push(y);

  const loose = new Set(layout.provisional);
  const queue = [...places.keys()];
  const put = (id: string, column: number, near: number): void => {
    const old = places.get(id);
    if (old) rowsOf(old.column).splice(rowsOf(old.column).indexOf(old.y), 1);
    const y = nearestFree(rowsOf(column), near);
    rowsOf(column).push(y);
    places.set(id, { column, y });
    loose.delete(id);
    queue.push(id);
  };
  const spread = (): void => {
    for (const id of queue) {
      const { column, y } = places.get(id)!;
      for (const next of after.get(id)!) {
        const place = places.get(next);
        if (!place || (loose.has(next) && place.column < column)) put(next, column + 1, y);
      }
      for (const previous of before.get(id)!) if (!places.has(previous)) put(previous, column - 1, y);
    }
    queue.length = 0;
  };
  spread();
  const rootsFirst = nodes.toSorted((a, b) => before.get(a.id)!.length - before.get(b.id)!.length);
  for (const { id, event } of rootsFirst) {
    if (places.has(id)) continue;
    put(id, event ? 1 : 0, bottomOf([...places.values()].filter(({ column }) => column <= 2)));
    spread();
  }

  const stayed = (id: string): boolean => places.get(id) === layout.places.get(id);
  const routed = edges.filter(({ id, from, to }) => layout.routes.has(id) && stayed(from) && stayed(to));
  return {
    places,
    routes: new Map(routed.map(({ id }) => [id, layout.routes.get(id)!])),
    provisional: new Set(nodes.filter(({ idle }) => idle).map(({ id }) => id)),
  };
}

const bottomOf = (places: readonly Place[]): number =>
  places.reduce((bottom, { y }) => Math.max(bottom, y + ROW_PITCH), 0);

function nearestFree(taken: number[], near: number): number {
  taken.sort((a, b) => a - b);
  let [above, below] = [near, near];
  for (const y of taken) if (Math.abs(y - below) < ROW_PITCH) below = y + ROW_PITCH;
  for (const y of taken.toReversed()) if (Math.abs(y - above) < ROW_PITCH) above = y - ROW_PITCH;
  return near - above < below - near ? above : below;
}
