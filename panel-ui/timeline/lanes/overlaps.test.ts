import { expect, test } from 'vitest';
import { EPOCH, TraceBuilder } from '../../../trace/testing/build-trace.ts';
import { TimeScale } from '../time-scale.ts';
import { LaneIndex } from './lane-index.ts';
import { packTracks } from './overlaps.ts';

test.each([
  ['overlap', 50, 500, 2],
  ['follow each other', 200, 500, 1],
  ['overlap, but are too narrow to see', 50, 500_000, 1],
])('a lane whose promises %s', (_, secondAt, shownMs, levels) => {
  const builder = new TraceBuilder();
  const search = builder.subscribe('Typed', 'search');
  for (const at of [0, secondAt])
    builder.publish('Typed', { at, deliveries: [{ to: search, settledAfter: 100 }] });
  const scale = new TimeScale({ start: EPOCH, end: EPOCH + shownMs }, 500);
  expect(new LaneIndex(builder.store()).rowsAt(scale).levelsAbove).toEqual([0, levels]);
});

test('spans that overlap get tracks of their own, and a free track is used again', () => {
  const spans = [
    [0, 100],
    [10, 30],
    [20, 60],
    [40, 50],
  ].map(([left, right]) => ({ left, right }));
  expect([...packTracks(spans, 5).values()]).toEqual([0, 1, 2, 1]);
});
