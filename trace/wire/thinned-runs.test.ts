import fc from 'fast-check';
import { expect, test } from 'vitest';
import { narrowSource } from '../export/narrow-source.ts';
import { checkTrace } from '../file/check-trace.ts';
import { compileFilter } from '../filter/compile-filter.ts';
import { fromTrace } from '../store/from-trace.ts';
import { toTrace } from '../store/to-trace.ts';
import { TraceStore } from '../store/trace-store.ts';
import { BatchReader } from './batch-reader.ts';
import { OverheadMeter } from './overhead-meter.ts';
import { FLAG_COPIED_LATE } from './protocol.ts';

const ORIGIN = 1_800_000_000_000;

const batch = (seq, total, fields = {}) =>
  JSON.stringify({
    protocol: 1,
    source: 's',
    seq,
    total,
    cleared: 0,
    origin: ORIGIN,
    now: 0,
    context: { id: 'c', kind: 'node', url: '', timerResolution: 0.001, enabled: true },
    frames: [],
    stacks: [],
    buses: [[1, 'Scene', 0, 0]],
    subscriptions: [[1, 1, 'tick', 'draw', 0, 4, 1, 0, -1]],
    publishes: [],
    deliveries: [],
    ...fields,
  });
const run = (ms, count, event = 'tick') => [
  1,
  event,
  ms * 1000,
  (ms + 90) * 1000,
  count,
  0,
  0,
  [[1, count, count * 2, count]],
];
const publish = (id, ms, stack = 0, flags = 0) => [
  id,
  1,
  'tick',
  ms * 1000,
  stack,
  null,
  0,
  0,
  5,
  -1,
  0,
  flags,
];
const sum = ({ publishes, dropped, unrecorded = 0, thinned = 0 }) =>
  publishes.length + dropped + unrecorded + thinned;

function read(...batches) {
  const store = new TraceStore();
  const reader = new BatchReader(store);
  for (const each of batches) reader.read(each);
  return store;
}

test('kept, dropped, unrecorded and thinned add up, through losses, pauses, eviction, Clear and export of a part', () => {
  const fate = fc.constantFrom('read', 'read', 'twice', 'lost', 'paused', 'cleared');
  const steps = fc.array(fc.tuple(fate, fc.nat(2), fc.integer({ min: 1, max: 900 })), { maxLength: 25 });
  fc.assert(
    fc.property(steps, fc.constantFrom(2, 1000), (plan, capacity) => {
      const store = new TraceStore({ capacity });
      const reader = new BatchReader(store);
      let [total, cleared] = [0, 0];
      for (const [at, [what, kept, count]] of [...plan, ['read', 1, 1]].entries()) {
        const publishes = Array.from({ length: kept }, (_, index) => publish(total + index + 1, at * 100));
        total += kept + count;
        const text = batch(at + 1, total, { publishes, thinned: [run(at * 100, count)] });
        reader.paused = what === 'paused';
        if (what !== 'lost') reader.read(text);
        if (what === 'twice') reader.read(text);
        if (what === 'cleared') {
          store.clear();
          cleared = total;
        }
      }
      expect(store.thinnedRuns.length).toBeLessThanOrEqual(capacity);
      const range = { start: ORIGIN + 300, end: ORIGIN + 900 };
      const parts = [
        narrowSource(store, null, range),
        narrowSource(store, compileFilter('payload:null'), null),
      ];
      for (const trace of [store, ...parts].map((source) => toTrace(source))) {
        checkTrace(trace);
        expect(sum(trace)).toBe(total - cleared);
        expect((trace.thinnedRuns ?? []).reduce((all, { count }) => all + count, 0)).toBe(trace.thinned ?? 0);
        expect(toTrace(fromTrace(trace))).toEqual(trace);
      }
    }),
    { seed: 11, numRuns: 100 },
  );
});

test('a file joins neighbouring runs, keeps apart those with a pause between, and hides a home', () => {
  const event = '/home/ada/tick';
  const trace = toTrace(
    read(batch(1, 60, { thinned: [run(0, 10, event), run(100, 20, event), run(700, 30, event)] })),
  );
  expect(trace.thinnedRuns).toMatchObject([
    {
      event: '~/tick',
      start: ORIGIN,
      end: ORIGIN + 190,
      count: 30,
      calls: [{ subscription: 's1', count: 30, duration: 0.06, selfTime: 0.03 }],
    },
    { start: ORIGIN + 700, count: 30 },
  ]);
});

test('publishes that were counted before their run came are not left as dropped', () => {
  expect(read(batch(1, 50), batch(2, 60, { thinned: [run(0, 60)] }))).toMatchObject({
    dropped: 0,
    thinned: 60,
  });
});

test('a publish that came with no stack takes the one that follows, and says that it was copied late', () => {
  const later = {
    frames: [[1, 'step', 'file:///a.js', 3, 1, '', '']],
    stacks: [[1, 1]],
    publishes: [publish(1, 0, 1, FLAG_COPIED_LATE)],
  };
  const { publishes, sites } = toTrace(read(batch(1, 1, { publishes: [publish(1, 0)] }), batch(2, 1, later)));
  expect(publishes).toMatchObject([{ copiedLate: true, site: 0 }]);
  expect(sites[0].name).toBe('step');
});

test.each([
  [{ thinned: {} }, '"thinned" is malformed'],
  [{ thinned: [run(0, -1)] }, '"thinned" is malformed'],
  [{ thinned: [run(0, 1.5)] }, '"thinned" is malformed'],
  [{ thinned: [run(0, 5).with(5, 6)] }, '"thinned" is malformed'],
  [{ thinned: [run(0, 5).with(0, 9)] }, 'a bus that it does not define'],
  [{ thinned: [run(0, 5).with(7, [[9, 1, 1, 1]])] }, 'a subscription that it does not define'],
  [{ thinned: [run(0, 6), run(0, 5)] }, 'thins more publishes than it counts'],
  [{ thinned: [run(0, 5)], seq: 0 }, 'thins more publishes than it counts'],
  [{ overhead: 'much' }, '"overhead" is malformed'],
])('a batch with %j is refused', (fields, message) => {
  expect(() => read(batch(1, 10, fields))).toThrow(message);
});

test.each([
  [{ bus: 'b9' }, 'thinnedRuns[0].bus'],
  [{ end: 1 }, 'before its start'],
  [{ unheard: 6 }, 'more than its count'],
  [{ count: 6 }, 'thinnedRuns counts 6'],
  [{ calls: [{ subscription: 's9', count: 1, duration: 0, selfTime: 0 }] }, 'no subscription has that id'],
])('a file whose run has %j is refused', (fields, message) => {
  const trace = toTrace(read(batch(1, 5, { thinned: [run(0, 5)] })));
  Object.assign(trace.thinnedRuns[0], fields);
  expect(() => checkTrace(trace)).toThrow(message);
});

test("the overhead is the busiest context's, falls when traffic stops, and its peak lasts a minute", () => {
  const meter = new OverheadMeter();
  const [page, worker] = [{}, { thin: true }];
  const add = (context, ms, overhead) =>
    meter.add(context, { source: 's', sentAt: ORIGIN + ms, overhead }, ms);
  add(page, 0, undefined);
  expect(meter.read(0)).toBeUndefined();
  for (const context of [page, worker]) add(context, 0, 5000);
  add(page, 1000, 5300);
  add(worker, 1000, 5600);
  expect(meter.read(1500)).toEqual({ share: 0.2, peak: 0.1 });
  expect(meter.read(4500)).toEqual({ share: 0, peak: 0.1 });
  expect(meter.read(62_000)).toEqual({ share: 0, peak: 0 });
});
