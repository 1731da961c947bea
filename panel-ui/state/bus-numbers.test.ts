import { expect, test } from 'vitest';
import { TraceBuilder } from '../../trace/testing/build-trace.ts';
import { busLabel } from '../details/publish-neighbours.ts';
import { busNumber } from './bus-numbers.ts';

const numbers = (store) => store.publishes.map(({ bus }) => busNumber(store, bus));
const labels = (store) => store.publishes.map((publish) => busLabel(store, publish));

test('only buses that share a name are numbered', () => {
  const builder = new TraceBuilder();
  for (const name of ['Till', 'Door', 'Till']) builder.publish('open', { bus: builder.bus(name) });
  for (const name of ['Room', 'Room', 'Saved']) builder.publish(name, { bus: builder.bus(name, 'event') });
  const store = builder.store();
  expect(numbers(store)).toEqual([1, null, 2, 1, 2, null]);
  expect(labels(store)).toEqual(['Till #1', 'Door', 'Till #2', 'instance #1', 'instance #2', '']);
});

test('a bus that is only subscribed to counts as another instance', () => {
  const builder = new TraceBuilder();
  builder.subscribe('open', 'View.render', { bus: builder.bus('Till') });
  builder.publish('open', { bus: builder.bus('Till') });
  expect(numbers(builder.store())).toEqual([2]);
});

test('one instance in each context needs no number', () => {
  const builder = new TraceBuilder();
  builder.trace.contexts.push({ ...builder.trace.contexts[0], id: 'c2', kind: 'frame' });
  builder.publish('open', { bus: builder.bus('Till') });
  builder.publish('open', { bus: builder.bus('Till'), context: 'c2' });
  builder.trace.buses[1].context = 'c2';
  expect(labels(builder.store())).toEqual(['Till', 'Till']);
});

test('numbers appear when a second instance arrives, and go when the trace is cleared', () => {
  const builder = new TraceBuilder();
  builder.publish('open', { bus: builder.bus('Till') });
  const store = builder.store();
  const [first] = store.publishes;
  const add = (publish) => store.commit({ added: [publish], updated: [], subscriptions: [], deliveries: 0 });
  expect(numbers(store)).toEqual([null]);
  add({ ...first, time: first.time + 1, bus: store.addBus(first.bus.context, first.bus.type) });
  expect(numbers(store)).toEqual([1, 2]);
  store.clear();
  add(first);
  expect(numbers(store)).toEqual([null]);
});
