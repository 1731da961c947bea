import fc from 'fast-check';
import { hasError } from '../../../trace/analysis/publish-times.ts';
import type { PublishRecord } from '../../../trace/store/records.ts';
import { TraceStore } from '../../../trace/store/trace-store.ts';
import { EPOCH, TraceBuilder } from '../../../trace/testing/build-trace.ts';
import { TraceView } from '../../state/trace-view.ts';

const run = fc.record({
  event: fc.constantFrom('a', 'a', 'b', 'c'),
  count: fc.integer({ min: 1, max: 9 }),
  gap: fc.constantFrom(0, 1, 1),
  late: fc.constantFrom(0, 0, 0, 3, 12),
  duration: fc.constantFrom(0, 1, 2, 3, 40),
});

const step = fc.record({
  runs: fc.array(run, { maxLength: 3 }),
  updates: fc.array(fc.record({ pick: fc.nat(), duration: fc.constantFrom(undefined, 1, 3, 40) }), {
    maxLength: 2,
  }),
  clear: fc.nat(20).map((roll) => roll === 7),
  range: fc.option(fc.tuple(fc.nat(60), fc.nat(60)), { freq: 2 }),
  pick: fc.nat(),
});

/** Batches with ties, late arrivals, late failures and eviction, with or without a filter that updates cross. */
export const traffic = fc.record({
  capacity: fc.constantFrom(7, 30, 1000),
  filtered: fc.boolean(),
  steps: fc.array(step, { minLength: 4, maxLength: 16 }),
});

export type Traffic = typeof traffic extends fc.Arbitrary<infer Value> ? Value : never;

/** Returns the view, and steps that each change it once and give a time range and a publish to try. */
export function play({ capacity, filtered, steps }: Traffic) {
  const builder = new TraceBuilder();
  for (const event of ['a', 'b', 'c'])
    builder.publish(event, { deliveries: [{ to: builder.subscribe(event, 'View.draw') }] });
  const models = builder.store().publishes;
  const store = new TraceStore({ capacity });
  const view = new TraceView(store);
  if (filtered) view.show(store, (publish) => publish.duration !== 3 || hasError(publish));
  let now = EPOCH;

  function* changes() {
    for (const { runs, updates, clear, range, pick } of steps) {
      if (clear) store.clear();
      const updated = new Set<PublishRecord>();
      for (const update of updates) {
        const publish = store.publishes[update.pick % store.publishes.length];
        if (!publish) continue;
        if (update.duration === undefined) publish.deliveries[0]!.outcome = 'rejected';
        else publish.duration = update.duration;
        updated.add(publish);
      }
      const added = runs.flatMap(({ event, count, gap, late, duration }) =>
        Array.from({ length: count }, () => {
          const model = models.find((each) => each.event.name === event)!;
          const publish = { ...model, id: store.nextId(), time: (now += gap) - late, duration };
          publish.deliveries = [{ ...model.deliveries[0]!, publish }];
          return publish;
        }),
      );
      store.commit({ added, updated: [...updated], subscriptions: [], deliveries: added.length });
      yield {
        range: range && { start: now - range[0], end: now - range[0] + range[1] },
        picked: view.publishes[pick % view.publishes.length] ?? null,
      };
    }
  }
  return { view, changes: changes() };
}
