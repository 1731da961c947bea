import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TracedEvent } from '../index.ts';
import { collectUntil } from '../testing/collect.ts';
import { wireText } from '../testing/recorded.ts';
import { toTrace } from '../../trace/store/to-trace.ts';
import { TraceStore } from '../../trace/store/trace-store.ts';
import { BatchReader } from '../../trace/wire/batch-reader.ts';
import { BatchError } from '../../trace/wire/parse-batch.ts';

class Ordered extends TracedEvent<unknown> {}
class Billed extends TracedEvent<unknown> {}

/** With a cause, an error and an ended subscription. */
function realBatch() {
  const [ordered, billed] = [new Ordered(), new Billed()];
  ordered.subscribe(() => billed.publish({ total: [1, 2] }));
  const token = billed.subscribe(() => {
    throw new Error('declined');
  });
  try {
    ordered.publish({ id: 1 });
  } catch {
    token.dispose();
  }
  return wireText()[0];
}

const REAL = realBatch();
const EMPTY = {
  frames: [],
  stacks: [],
  buses: [[1, 'bus', 0, 0]],
  subscriptions: [],
  publishes: [],
  deliveries: [],
};
const forged = (fields) => JSON.stringify({ ...JSON.parse(REAL), ...EMPTY, total: 0, ...fields });
const publishRow = (id, { event = 'e', time = id, stack = 0, cause = 0 } = {}) =>
  [id, 1, event, time, stack, null, cause, 0, 0, -1, 0] as const;
const range = (count, from) => Array.from({ length: count }, (_, index) => from + index);
const long = (id, length = 100_000) => String(id).padEnd(length, 'x');

function open(options?) {
  const store = new TraceStore(options);
  return { store, reader: new BatchReader(store) };
}

/** Every place in a value, as its holder and key. */
const placesIn = (value) =>
  Object.keys(value).flatMap((key) => [
    [value, key],
    ...(value[key] && typeof value[key] === 'object' ? placesIn(value[key]) : []),
  ]);

function faultsOf(trace) {
  const ids = (list) => new Set(list.map(({ id }) => id));
  const [contexts, subscriptions] = [ids(trace.contexts), ids(trace.subscriptions)];
  const earlier = new Set([null]);
  const faults = Number.isSafeInteger(trace.dropped) && trace.dropped >= 0 ? [] : ['dropped'];
  let last = -Infinity;
  for (const { id, time, context, cause, stack, deliveries } of trace.publishes) {
    if (!(time >= last) || Number.isNaN(new Date(time).getTime())) faults.push(`time of ${id}`);
    if (!contexts.has(context) || !stack.every((site) => trace.sites[site])) faults.push(`place of ${id}`);
    if (!earlier.has(cause)) faults.push(`cause of ${id}`);
    for (const delivery of deliveries) {
      if (!subscriptions.has(delivery.subscription) || !(delivery.duration >= 0)) faults.push(delivery.id);
      earlier.add(delivery.id);
    }
    last = time;
  }
  for (const { id, subscribedAt, unsubscribedAt } of trace.subscriptions) {
    if (unsubscribedAt < subscribedAt) faults.push(`end of ${id}`);
  }
  return faults;
}

test('no mutation of a real batch throws anything but a refusal, or leaves an unsound trace', () => {
  // These stand for JSON that `JSON.stringify` cannot write.
  const raw = { '"@huge"': '1e999', '"@deep"': '['.repeat(20_000) + ']'.repeat(20_000) };
  const value = fc.oneof(
    { weight: 4, arbitrary: fc.integer({ min: -1, max: 8 }) },
    fc.constantFrom(
      undefined,
      NaN,
      0.5,
      -2,
      1e14,
      9e14,
      2 ** 53 - 1,
      1e300,
      '@huge',
      '@deep',
      '__proto__',
      '',
    ),
    fc.jsonValue({ maxDepth: 2 }),
  );
  const mutations = fc.array(fc.tuple(fc.nat(), fc.nat(), value), { minLength: 1, maxLength: 2 });
  const outcomes = { taken: 0, refused: 0 };
  const property = fc.property(
    fc.array(mutations, { minLength: 1, maxLength: 3 }),
    fc.boolean(),
    (batches, known) => {
      const { store, reader } = open();
      reader.read(REAL);
      batches.forEach((changes, index) => {
        const batch = JSON.parse(REAL);
        Object.assign(batch, { seq: batch.seq + index + 1 }, !known && { source: 'another' });
        for (const [part, place, replacement] of changes) {
          // By part first, or the many frames would take nearly every mutation.
          const parts = [batch, batch.publishes, batch.deliveries, batch.subscriptions].filter(
            (each) => each && typeof each === 'object' && Object.keys(each).length > 0,
          );
          const places = placesIn(parts[part % parts.length]);
          const [holder, key] = places[place % places.length];
          holder[key] = structuredClone(replacement);
        }
        const before = JSON.stringify([toTrace(store), reader.cursors]);
        try {
          reader.read(JSON.stringify(batch).replace(/"@(huge|deep)"/g, (name) => raw[name]));
          outcomes.taken++;
        } catch (error) {
          if (!(error instanceof BatchError)) throw error;
          outcomes.refused++;
          if (JSON.stringify([toTrace(store), reader.cursors]) !== before)
            throw new Error('a refused batch changed the store', { cause: error });
        }
        expect(faultsOf(JSON.parse(JSON.stringify(toTrace(store), null, 1)))).toEqual([]);
        expect(store.publishes.length).toBeGreaterThanOrEqual(2);
      });
    },
  );
  fc.assert(property, { seed: 6, numRuns: 600 });
  expect(Math.min(outcomes.taken, outcomes.refused)).toBeGreaterThan(200);
});

test('publishes that name each other as their cause make no loop', () => {
  const { store, reader } = open();
  reader.read(
    forged({
      total: 2,
      subscriptions: [[1, 1, 'e', 's', 0, 0, 0, 0, -1]],
      publishes: [publishRow(1, { cause: 2 }), publishRow(2, { cause: 1 })],
      deliveries: [1, 2].map((id) => [id, 0, 1, 0, 0, 0, 0, -1]),
    }),
  );
  expect(toTrace(store).publishes).toMatchObject([{ cause: null, causeMissing: true }, { cause: 'p1.1' }]);
});

test('a publish dated in the far future does not keep dropped ones in memory', async () => {
  const { store, reader } = open({ capacity: 2 });
  reader.read(forged({ seq: 1, total: 2, publishes: [publishRow(1, { time: 9e14 }), publishRow(2)] }));
  const dropped = new WeakRef(store.publishes[0]);
  reader.read(forged({ seq: 2, total: 3, publishes: [publishRow(3)] }));
  expect(await collectUntil(() => !dropped.deref())).toBe(true);
  expect(Object.values(reader.cursors)).toEqual([2]);
});

test.each([
  ['event names', 5000, (ids) => ({ publishes: ids.map((id) => publishRow(id, { event: long(id, 2000) })) })],
  [
    'sites',
    100,
    (ids) => ({
      frames: ids.map((id) => [id, long(id), 'http://127.0.0.1/a.js', id, 1, '', '']),
      stacks: ids.map((id) => [id, id]),
      publishes: ids.map((id) => publishRow(id, { stack: id })),
    }),
  ],
  [
    'error messages',
    100,
    (ids) => ({
      subscriptions: [[1, 1, 'e', 's', 0, 0, 0, 0, -1]],
      publishes: ids.map((id) => publishRow(id)),
      deliveries: ids.map((id) => [id, 0, 1, 1, 0, 0, 0, -1, ['Error', long(id), 0]]),
    }),
  ],
])('endless %s push the oldest publishes out, counted', (what, each, tables) => {
  const { store, reader } = open({ capacity: each * 20, resolve: () => new Promise(() => {}) });
  for (let seq = 1; seq <= 20; seq++)
    reader.read(forged({ seq, total: seq * each, ...tables(range(each, (seq - 1) * each + 1)) }));
  expect(store.dropped).toBeGreaterThan(0);
  expect(store.publishes.length + store.dropped, what).toBe(each * 20);
  expect(store.publishes.length).toBeGreaterThan(100);
});

test('endless subscriptions are left out with a note, and their deliveries are counted', () => {
  const { store, reader } = open();
  const row = (id) => [id, 1, 'e', long(id, 2000), 0, 0, 0, 0, -1];
  for (let seq = 1; seq <= 20; seq++)
    reader.read(forged({ seq, subscriptions: range(4500, seq * 4500).map(row) }));
  const deliveries = [[1, 0, 1, 0, 0, 0, 0, -1]];
  reader.read(forged({ seq: 21, total: 1, subscriptions: [row(1)], publishes: [publishRow(1)], deliveries }));
  expect(store.subscriptions.size).toBeLessThan(90_000);
  expect(store.contexts[0].note).toContain('left out');
  expect(store.publishes).toMatchObject([{ droppedDeliveries: 1 }]);
});

test.each([
  ['sources', '', 5000, 'already has 5000 contexts'],
  ['context descriptions', long(0), 199, '"context" is too long'],
])('endless %s are refused', (_, url, most, message) => {
  const { store, reader } = open();
  const batch = JSON.parse(forged({}));
  expect(() => {
    for (const id of range(6000, 0).map(String)) {
      reader.read(JSON.stringify({ ...batch, source: id, context: { ...batch.context, id, url } }));
    }
  }).toThrow(message);
  expect(store.contexts).toHaveLength(most);
});
