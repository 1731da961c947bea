import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkTrace } from '../file/check-trace.ts';
import { fromTrace } from '../store/from-trace.ts';
import { toTrace } from '../store/to-trace.ts';
import { TraceStore } from '../store/trace-store.ts';
import { BatchReader } from './batch-reader.ts';
import { FLAG_INHERITED, MAX_HOPS } from './protocol.ts';

/** A publish with one delivery. Times are milliseconds. */
const publish = (id, event, at, { cause = 0, flags = 0, interaction = 0, message = null } = {}) => [
  ...[id, 1, event, at * 1000, 0, null, cause, 0, 100, -1, 0, flags, interaction],
  ...(message ? [null, message] : []),
];
const sent = (key, at, { cause = 0, interaction = 0, after = null } = {}) => [
  key,
  at * 1000,
  cause,
  0,
  interaction,
  after,
];

const batch = (source, publishes, messages = [], fields = {}) =>
  JSON.stringify({
    protocol: 1,
    source,
    seq: 1,
    total: publishes.at(-1)?.[0] ?? 0,
    cleared: 0,
    origin: 1_800_000_000_000,
    now: 0,
    context: { id: source, kind: 'worker', url: source, timerResolution: 0.1, enabled: true },
    frames: [],
    stacks: [],
    buses: [[1, 'bus', 0, 0]],
    subscriptions: [[1, 1, '*', 'all', 0, 8, 1, 0, -1]],
    interactions: [[7, 'click', 'button', 0]],
    publishes,
    deliveries: publishes.map(([id]) => [id, 0, 1, 0, 0, 100, 100, -1]),
    messages,
    ...fields,
  });

function read(batches, capacity = Infinity) {
  const store = new TraceStore({ capacity });
  const reader = new BatchReader(store);
  for (const each of batches) reader.read(each);
  return store;
}

const linksOf = ({ publishes }) =>
  publishes.map(({ event, cause, causeVia, causeMissing, interaction }) =>
    [event.name, causeVia, cause?.publish.event.name, causeMissing && 'missing', interaction?.type]
      .filter(Boolean)
      .join(' '),
  );

const asking = batch(
  'page',
  [publish(1, 'asked', 1, { interaction: 7 })],
  [sent('L>1', 1, { cause: 1, interaction: 7 })],
);
const working = batch(
  'worker',
  [publish(1, 'begun', 2, { message: '^>1' }), publish(2, 'done', 9, { cause: 1, flags: FLAG_INHERITED })],
  [sent('^<1', 9, { cause: 2 })],
  { line: 'L' },
);

test('causes and the interaction are the same in whatever order the contexts are read, and survive a file', () => {
  const relaying = batch('relay', [], [sent('R', 10, { after: 'L<1' })]);
  const showing = batch('frame', [publish(1, 'shown', 11, { message: 'R' })]);
  const orders = fc.shuffledSubarray([asking, working, relaying, showing], { minLength: 4 });
  fc.assert(
    fc.property(orders, (batches) => {
      const store = read(batches);
      expect(linksOf(store)).toEqual([
        'asked click',
        'begun message asked click',
        'done async begun click',
        'shown message done click',
      ]);
      const trace = JSON.parse(JSON.stringify(toTrace(store)));
      checkTrace(trace);
      expect(linksOf(fromTrace(trace))).toEqual(linksOf(store));
      expect(toTrace(fromTrace(trace))).toEqual(trace);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('watchers are told of the publishes that a late sender changes', () => {
  const store = new TraceStore();
  const reader = new BatchReader(store);
  reader.read(working);
  const updated = [];
  store.watch((change) => updated.push(...change.updated.map(({ event }) => event.name)));
  reader.read(asking);
  expect(updated).toEqual(['begun', 'done']);
});

test('a sender that never comes gives no cause, and one that was dropped or evicted is missing', () => {
  expect(linksOf(read([working]))[0]).toBe('begun');
  const dropped = batch('page', [], [sent('L>1', 1, { cause: 1 })], { total: 1 });
  expect(linksOf(read([dropped, working]))[0]).toBe('begun message missing');
  expect(linksOf(read([asking, working], 2))[0]).toBe('begun message missing click');
});

test('a message that was taken back, or sent long after its receipt, gives no cause', () => {
  const takenBack = [sent('L>1', 1, { cause: 1 }), sent('L>1', 1)];
  for (const messages of [takenBack, [sent('L>1', 500, { cause: 1 })]])
    expect(linksOf(read([working, batch('page', [publish(1, 'asked', 1)], messages)]))[1]).toBe('begun');
});

test('a page cannot make a publish its own cause', () => {
  const publishes = [
    publish(1, 'a', 1, { message: 'k' }),
    publish(2, 'b', 1, { cause: 1 }),
    publish(3, 'c', 1, { message: 'r' }),
  ];
  const messages = [sent('k', 1, { cause: 2 }), sent('r', 1, { after: 'r' })];
  expect(linksOf(read([batch('page', publishes, messages)]))).toEqual(['a', 'b a', 'c']);
});

test('an endless exchange is cut into chains', () => {
  const ids = Array.from({ length: MAX_HOPS + 3 }, (_, at) => at + 1);
  const publishes = ids.map((id) => publish(id, 'turn', id, { message: `k${id - 1}` }));
  const store = read([
    batch(
      'page',
      publishes,
      ids.map((id) => sent(`k${id}`, id, { cause: id })),
    ),
  ]);
  expect(store.publishes.flatMap(({ cause }, at) => (cause ? [] : at))).toEqual([0, MAX_HOPS + 1]);
});

test('a malformed message refuses its batch', () => {
  expect(() => read([batch('page', [], [sent(5, 1)])])).toThrow('its "messages" is malformed');
  expect(() => read([batch('page', [], [sent('k', 1, { interaction: 8 })])])).toThrow('user interaction');
});
