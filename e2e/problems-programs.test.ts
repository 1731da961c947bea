import { EventEmitter } from 'node:events';
import mitt from 'mitt';
import { ReplaySubject, Subject } from 'rxjs';
import { expect, test } from 'vitest';
import { TracedEvent, traceEmitter } from '../instrumentation/index.ts';
import { freshRecorder, spin, wireText } from '../instrumentation/testing/recorded.ts';
import { findProblems } from '../trace/analysis/problems/find-problems.ts';
import { fromTrace } from '../trace/store/from-trace.ts';
import { toTrace } from '../trace/store/to-trace.ts';
import { TraceStore } from '../trace/store/trace-store.ts';
import { BatchReader } from '../trace/wire/batch-reader.ts';

freshRecorder();

/** The problems of the events whose names match, since subscriptions outlive the test that made them. */
function problemsOf(events: RegExp, capacity = Infinity) {
  const store = new TraceStore({ capacity });
  const reader = new BatchReader(store);
  for (const batch of wireText()) reader.read(batch);
  const problems = findProblems(store);
  expect(findProblems(fromTrace(JSON.parse(JSON.stringify(toTrace(store)))))).toEqual(problems);
  return problems.filter(({ event }) => events.test(event));
}

/** A busy machine can make any subscriber slow. */
const faultsOf = (events: RegExp, capacity?: number) =>
  problemsOf(events, capacity)
    .filter(({ kind }) => kind !== 'slow-subscriber')
    .map(({ kind, event }) => `${kind} ${event}`);

test('an error and a delay in a nested publish belong to the inner subscriber', () => {
  const bus = traceEmitter(new EventEmitter());
  bus.on('outer', () => bus.emit('inner'));
  bus.on('inner', () => {
    spin(20);
    throw new Error('broken');
  });
  expect(() => bus.emit('outer')).toThrow('broken');
  expect(faultsOf(/outer|inner/)).toEqual(['subscriber-error inner']);
  expect(problemsOf(/inner/).map(({ kind }) => kind)).toEqual(['subscriber-error', 'slow-subscriber']);
});

test.each([0, 1, 2, 3, 4, 5])(
  'a cycle that overflows the stack is one problem, from %i frames deeper',
  (frames) => {
    const bus = traceEmitter(new EventEmitter());
    bus.on('ping', () => bus.emit('pong'));
    bus.on('pong', () => bus.emit('ping'));
    const from = (depth) => (depth ? !from(depth - 1) : bus.emit('ping'));
    expect(() => from(frames)).toThrow(RangeError);
    expect(faultsOf(/p[io]ng/)).toEqual([expect.stringMatching(/^cycle/)]);
  },
);

test('an event that bubbles up through many parents is no cycle', () => {
  const nodes = Array.from({ length: 60 }, () => traceEmitter(new EventEmitter()));
  nodes.forEach((node, index) => node.on('bubble', () => nodes[index + 1]?.emit('bubble')));
  nodes[0]!.emit('bubble');
  expect(faultsOf(/bubble/)).toEqual([]);
});

test('a logger of everything does not hide a misspelt name', () => {
  const bus = traceEmitter(mitt());
  bus.on('*', () => {});
  bus.on('cart:updated', () => {});
  bus.emit('cart:update');
  bus.emit('cart:emptied');
  expect(faultsOf(/cart/)).toEqual(['name-mismatch cart:update']);
});

test('a subscriber is late for a subject, unless the subject replays', () => {
  for (const [name, subject] of [
    ['plain', new Subject()],
    ['replaying', new ReplaySubject()],
  ] as const) {
    traceEmitter(subject, { name });
    subject.next(1);
    subject.subscribe(() => {});
  }
  expect(faultsOf(/plain|replaying/)).toEqual(['late-subscriber plain']);
});

test('a handler subscribed twice is a leak, unless each has its own filter', () => {
  class Twice extends TracedEvent<number> {}
  class PerRow extends TracedEvent<number> {}
  const [twice, perRow, show] = [new Twice(), new PerRow(), () => {}];
  for (const row of [1, 2]) {
    twice.subscribe(show);
    perRow.subscribe(show, { filter: (id) => id === row });
  }
  twice.publish(1);
  perRow.publish(1);
  expect(faultsOf(/Twice|PerRow/)).toEqual(['subscription-leak Twice']);
});

test('a storm is reported without its effects, also once the oldest publishes are dropped', () => {
  const bus = traceEmitter(new EventEmitter());
  bus.on('row', () => bus.emit('total'));
  bus.on('total', () => {});
  for (let row = 0; row < 3000; row++) bus.emit('row', row);
  expect(faultsOf(/row|total/)).toEqual(['storm row']);
  expect(faultsOf(/row|total/, 4001)).toEqual(['storm row']);
});
