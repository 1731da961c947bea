import fc from 'fast-check';
import { expect, test } from 'vitest';
import { extendLayout } from './extend-layout.ts';
import { fullLayout } from './full-layout.ts';
import { boundsOf, NODE_HEIGHT } from './layout.ts';

/** Names that start with a capital are events. */
const shape = (arrows, idle = []) => ({
  nodes: [...new Set(arrows.flatMap((arrow) => arrow.split('>')))].map((id) => ({
    id,
    event: /^[A-Z]/.test(id),
    idle: idle.includes(id),
  })),
  edges: [...new Set(arrows)].map((id) => ({ id, from: id.split('>')[0], to: id.split('>')[1] })),
});
const columns = ({ places }) => Object.fromEntries([...places].map(([id, { column }]) => [id, column]));
const arrows = fc.array(
  fc
    .tuple(fc.nat(12), fc.nat(8), fc.boolean())
    .map(([code, event, publishes]) => (publishes ? `c${code}>E${event}` : `E${event}>c${code}`)),
  { maxLength: 30, size: 'max' },
);

function faults({ places }, { nodes }) {
  return nodes.filter(({ id, event }) => {
    const { column, y } = places.get(id);
    const overlaps = [...places].some(
      ([other, place]) => other !== id && place.column === column && Math.abs(place.y - y) < NODE_HEIGHT,
    );
    return overlaps || Math.abs(column % 2) !== Number(event);
  });
}

test('a chain runs left to right, and a cycle is broken at its end', () => {
  const layout = fullLayout(shape(['b>A', 'B>b', 'a>B', 'A>a', 'start>A']), Infinity);
  expect(columns(layout)).toEqual({ start: 0, A: 1, a: 2, B: 3, b: 4 });
  expect(layout.routes.get('b>A').map(({ column }) => column)).toEqual([3, 2]);
});

test('many unconnected parts are packed into about the shape of a screen', () => {
  const parts = Array.from({ length: 170 }, (_, index) => [`p${index}>E${index}`, `E${index}>s${index}`]);
  const { width, height } = boundsOf(fullLayout(shape(parts.flat()), Infinity));
  expect(width / height).toBeGreaterThan(1);
  expect(width / height).toBeLessThan(3);
});

test('no nodes overlap, with dagre or without, and added nodes move none that had traffic', () => {
  fc.assert(
    fc.property(arrows, arrows, fc.constantFrom(0, Infinity), (first, later, budget) => {
      const before = fullLayout(shape(first), budget);
      expect(faults(before, shape(first))).toEqual([]);
      const grown = shape([...first, ...later]);
      const after = extendLayout(before, grown);
      expect(faults(after, grown)).toEqual([]);
      for (const [id, place] of before.places) expect(after.places.get(id)).toEqual(place);
    }),
    { seed: 3, numRuns: 150 },
  );
});

test('a subscription that had no traffic moves behind the subscriber that turns out to publish to it', () => {
  const waiting = fullLayout(shape(['A>a', 'B>b'], ['A', 'a', 'B', 'b']), Infinity);
  const layout = extendLayout(waiting, shape(['A>a', 'B>b', 'form>A', 'a>B']));
  expect(columns(layout)).toEqual({ form: 0, A: 1, a: 2, B: 3, b: 4 });
});
