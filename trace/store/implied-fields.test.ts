import { expect, test } from 'vitest';
import { summarize } from '../analysis/summary.ts';
import { toText } from '../convert/to-text.ts';
import { readTrace } from '../file/read-trace.ts';
import { compileFilter } from '../filter/compile-filter.ts';
import { toTrace } from './to-trace.ts';

const subscription = (id, event, subscribedAt = 0) => ({
  id,
  event,
  name: `on${id}`,
  site: null,
  subscribedAt,
});
const delivery = (id, to, wait, duration, outcome = 'ok') => ({
  id,
  subscription: to,
  start: wait,
  wait,
  duration,
  selfTime: duration,
  outcome,
});
const publish = (id, context, event, time, deliveries) => ({
  id,
  context,
  event,
  time,
  site: null,
  stack: [],
  payload: null,
  cause: null,
  deliveries,
});

/** Only the required fields, with numbers for ids. */
const file = {
  format: 'pubscope-trace',
  version: 1,
  contexts: [
    { id: 0, kind: 'page', url: 'http://localhost/', timerResolution: 0.1 },
    { id: 1, kind: 'worker', url: 'http://localhost/sum.js', timerResolution: 0.1 },
  ],
  sites: [],
  subscriptions: [
    subscription(2, 'Saved'),
    subscription(3, 'Summed'),
    subscription(4, '*'),
    subscription(5, 'Ready', 310),
  ],
  publishes: [
    publish(6, 0, 'Saved', 10, [delivery(7, 2, 0.1, 3), delivery(8, 2, 3.2, 4), delivery(9, 2, 90, 1)]),
    publish(10, 1, 'Summed', 200, [delivery(11, 3, 0, 2, 'pending'), delivery(12, 4, 2, 0)]),
    publish(13, 1, 'Ready', 300, []),
  ],
  dropped: 0,
};
const open = (trace) => readTrace(new Blob([JSON.stringify(trace)]));

test('a publish with no duration lasts as long as its subscribers, without their long waits', async () => {
  const { publishes } = (await open(file)).store;
  expect(publishes.map(({ duration }) => duration)).toEqual([8.2, 2, 0]);
  expect(publishes.filter(compileFilter('is:pending').publish)).toEqual([publishes[1]]);
});

test('a subscription with no bus lives where its event is published', async () => {
  const { trace, store } = await open(file);
  expect([...store.subscriptions].map(({ bus, wildcard }) => [bus.context.kind, wildcard])).toEqual([
    ['page', false],
    ['worker', false],
    ['worker', true],
    ['worker', false],
  ]);
  expect(summarize(trace, store).problems.map(({ kind, event }) => [kind, event])).toEqual([
    ['late-subscriber', 'Ready'],
  ]);
});

test('a pending delivery that took time counts as a call', async () => {
  const { trace, store } = await open(file);
  expect(summarize(trace, store).subscribers.find(({ name }) => name === 'on3').self).toBe(2);
});

test('its export opens as the same trace', async () => {
  const first = toTrace((await open(file)).store);
  expect(toTrace((await open(first)).store)).toEqual(first);
});

test('an empty name and a site with no position read as such', async () => {
  const { trace, store } = await open({
    ...file,
    sites: [{ name: '', file: '', line: 0, column: 0, mapped: false }],
    subscriptions: file.subscriptions.map((each) => ({ ...each, name: '', site: 0 })),
  });
  const text = toText(summarize(trace, store));
  expect(text).toContain('late-subscriber: (anonymous) subscribed');
  expect(text).toContain('subscribed in (anonymous), (native)');
});
