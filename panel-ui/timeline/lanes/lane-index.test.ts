import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EPOCH, TraceBuilder } from '../../../trace/testing/build-trace.ts';
import { play, traffic } from '../testing/random-traffic.ts';
import { TimeScale } from '../time-scale.ts';
import { causeLinks } from './cause-arrows.ts';
import { LaneIndex, tierLimit } from './lane-index.ts';

test('lanes, their errors, tiers and pixel columns match the source after every change', () => {
  const scale = new TimeScale({ start: EPOCH - 32, end: EPOCH + 480 }, 128);
  const property = fc.property(traffic, (plan) => {
    const { view, changes } = play(plan);
    const index = new LaneIndex(view);
    while (!changes.next().done) {
      const { lanes } = index.rowsAt(scale);
      const names = new Set(view.publishes.map(({ event }) => event.name));
      expect(
        lanes
          .map(({ event }) => String(event.name))
          .sort()
          .join(),
      ).toBe([...names].sort().join());
      for (const lane of lanes) {
        const own = view.publishes.filter(({ event }) => event === lane.event);
        const columns = [];
        lane.all.eachColumn(scale, (_, px, count) => columns.push(...Array(count).fill(px)));
        expect(columns.join()).toBe(own.map(({ time }) => Math.floor((time - EPOCH + 32) / 4)).join());
        expect(lane.errors.size).toBe(own.filter(({ deliveries }) => deliveries[0].outcome !== 'ok').length);
        const tiers = [...lane.tiers];
        expect(tiers.reduce((sum, [, list]) => sum + list.size, 0)).toBe(own.length);
        expect(
          own.every((each) =>
            tiers.some(([tier, list]) => list.has(each) && each.duration <= tierLimit(tier)),
          ),
        ).toBe(true);
      }
    }
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});

function chain() {
  const builder = new TraceBuilder();
  let cause = null;
  for (const [event, at, duration] of [
    ['outer', 0, 100],
    ['middle', 1, 10],
    ['inner', 2, 1],
  ]) {
    const deliveries = [{ to: builder.subscribe(event, `On.${event}`), duration }];
    cause = builder.publish(event, { at, cause, deliveries }).deliveries[0].id;
  }
  return builder.store();
}

test('a lane has room for nested publishes only where they can be seen', () => {
  const index = new LaneIndex(chain());
  const levels = (start, end) =>
    index.rowsAt(new TimeScale({ start: EPOCH + start, end: EPOCH + end }, 100)).levelsAbove;
  expect(levels(0, 6400)).toEqual([0, 1, 2, 3]);
  expect(levels(0, 100)).toEqual([0, 2, 3, 4]);
  expect(levels(0, 12)).toEqual([0, 3, 5, 6]);
  expect(levels(200, 212)).toEqual([0, 1, 2, 3]);
});

test('arrows run from each cause to its effect, above and below the selection', () => {
  for (const selected of chain().publishes) {
    const links = causeLinks(selected).map((link) => link.map(({ event }) => event.name).join('>'));
    expect(links.sort()).toEqual(['middle>inner', 'outer>middle']);
  }
});
