import type { Scene } from './graph-state.ts';

/** Where an arrow key leads: left and right along an edge, up and down within a column. */
export function nextNode({ graph, layout }: Scene, id: string, key: string): string | undefined {
  const here = layout.places.get(id);
  if (!here) return undefined;
  const sign = key === 'ArrowRight' || key === 'ArrowDown' ? 1 : -1;
  const all = [...layout.places].map(([other, { column, y }]) => ({
    id: other,
    across: (column - here.column) * sign,
    along: (y - here.y) * sign,
  }));
  const nearest = (candidates: typeof all): string | undefined =>
    candidates.sort((a, b) => a.across - b.across || Math.abs(a.along) - Math.abs(b.along))[0]?.id;

  if (key === 'ArrowUp' || key === 'ArrowDown')
    return nearest(all.filter(({ across, along }) => !across && along > 0));
  const linked = new Set(
    [...graph.edges.values()].flatMap(({ from, to }) => (from === id ? to : to === id ? from : [])),
  );
  const ahead = all.filter(({ across }) => across > 0);
  return nearest(ahead.filter((other) => linked.has(other.id))) ?? nearest(ahead);
}
