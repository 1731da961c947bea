import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileFilter } from '../../filter/compile-filter.ts';
import { TraceBuilder } from '../../testing/build-trace.ts';
import { countStatistics, statisticsOf } from './count-statistics.ts';
import { Distribution } from './distribution.ts';

function shop() {
  const builder = new TraceBuilder();
  const view = builder.subscribe('Added', 'View.render');
  builder.subscribe('Added', 'View.render');
  builder.subscribe('Added', 'View.render', { until: 0.5 });
  const log = builder.subscribe('Added', 'Log.write');
  builder.subscribe('Removed', 'View.drop');
  for (const plan of [
    { duration: 2 },
    { duration: 10, selfTime: 4 },
    { duration: 6, outcome: 'threw' },
    { outcome: 'filtered' },
    { outcome: 'skipped' },
    { outcome: 'pending' },
  ]) {
    builder.publish('Added', {
      deliveries: [
        { to: view, ...plan },
        { to: log, duration: 1 },
      ],
    });
  }
  return builder.store();
}
const names = ({ subscribers }) => subscribers.map(({ subscription }) => subscription.name);

test('only deliveries that ran are calls, and one site is one row', () => {
  const store = shop();
  const { subscribers, events } = statisticsOf(store);
  expect(subscribers[0]).toMatchObject({
    calls: 3,
    errors: 1,
    filtered: 1,
    skipped: 1,
    pending: 1,
    liveSubscriptions: 2,
  });
  expect(subscribers[0].times).toEqual({ total: 18, self: 12, mean: 6, p50: 6, p95: 10, max: 10 });
  expect(subscribers[0].slowest.publish).toBe(store.publishes[1]);
  expect(subscribers[0].lastError.publish).toBe(store.publishes[2]);
  expect(events).toMatchObject([{ publishes: 6, calls: 9, errors: 1, selfTime: 18 }]);
});

test('a subscription that was never called comes last, with no times', () => {
  const statistics = statisticsOf(shop());
  expect(names(statistics)).toEqual(['View.render', 'Log.write', 'View.drop']);
  expect(statistics.subscribers[2]).toMatchObject({ calls: 0, times: undefined, liveSubscriptions: 1 });
});

test.each([
  ['to:Log', ['Log.write']],
  ['event:Removed', ['View.drop']],
  ['is:error', ['View.render', 'Log.write']],
])('the filter %s leaves %j', (text, expected) => {
  expect(names(statisticsOf(shop(), compileFilter(text)))).toEqual(expected);
});

test('a wildcard has a row for each event it received, and none that says it was never called', () => {
  const builder = new TraceBuilder();
  const bus = builder.bus('Bus');
  const to = builder.subscribe('*', 'Log.all', { bus, wildcard: true });
  for (const event of ['a', 'b', 'b']) builder.publish(event, { bus, deliveries: [{ to, duration: 1 }] });
  const { subscribers } = statisticsOf(builder.store());
  expect(subscribers.map((row) => [row.event.name, row.calls, row.liveSubscriptions])).toEqual([
    ['b', 2, 1],
    ['a', 1, 1],
  ]);
});

test('a count pauses, and is not upset by publishes dropped meanwhile', () => {
  const builder = new TraceBuilder();
  const to = builder.subscribe('Tick', 'View.render');
  for (let at = 0; at < 2000; at++) builder.publish('Tick', { deliveries: [{ to }] });
  const store = builder.store();
  const steps = countStatistics(store, {});
  let step = steps.next();
  expect(step.done).toBe(false);
  store.capacity = 10;
  while (!step.done) step = steps.next();
  expect(step.value.subscribers[0].calls).toBe(2000);
});

test('a percentile is at most 1% above the one found by sorting', () => {
  const durations = fc.array(
    fc.nat(100_000).map((us) => us / 1000),
    { minLength: 1, maxLength: 400, size: 'max' },
  );
  fc.assert(
    fc.property(durations, fc.constantFrom(50, 95), (all, percent) => {
      const distribution = new Distribution();
      for (const ms of all) distribution.add(ms);
      const exact = all.toSorted((a, b) => a - b).find((_, at) => (at + 1) * 100 >= all.length * percent);
      expect(distribution.percentile(percent)).toBeGreaterThanOrEqual(exact);
      expect(distribution.percentile(percent)).toBeLessThanOrEqual(exact * 1.01);
    }),
    { seed: 5 },
  );
});
