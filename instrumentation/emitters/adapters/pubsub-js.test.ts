import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { expect, test } from 'vitest';
import { traceEmitter } from '../../index.ts';
import { freshRecorder, recorded } from '../../testing/recorded.ts';
import { expectSameBehaviour } from '../testing/differential.ts';
import { deliveriesByPublish, liveNames } from '../testing/read-trace.ts';

freshRecorder();

const load = compileFunction(readFileSync(createRequire(import.meta.url).resolve('pubsub-js'), 'utf8'), [
  'window',
  'setTimeout',
]);
const timers = [];
const runTimers = async () => {
  while (timers.length > 0) timers.shift()();
};

/** The package is one shared object, so each test evaluates its own, with timers that it can run. */
function newPubSub() {
  const window = {};
  load(window, (callback) => timers.push(callback));
  return window.PubSub;
}

const TOPICS = ['a', 'a.b', 'a.b.c', 'ab', Symbol('s')];

test('it behaves the same once traced', () =>
  expectSameBehaviour({
    names: TOPICS,
    plain: newPubSub,
    trace: traceEmitter,
    settle: runTimers,
    throws: false,
    early: ['subscribe', 'subscribeAll'],
    operations: {
      subscribe: (pubsub, { name, listener, keep }) => keep(pubsub.subscribe(name, listener)),
      subscribeAll: (pubsub, { listener, keep }) => keep(pubsub.subscribeAll(listener)),
      subscribeOnce: (pubsub, { name, listener }) => pubsub.subscribeOnce(name, listener),
      publish: (pubsub, { name, data }) => pubsub.publish(name, data),
      publishSync: (pubsub, { name, data }) => pubsub.publishSync(name, data),
      unsubscribe: (pubsub, { name, listener, kept, choice }) =>
        pubsub.unsubscribe([name, listener, kept][choice % 3]),
      clear: (pubsub, { name, choice }) =>
        choice ? pubsub.clearSubscriptions(String(name)) : pubsub.clearAllSubscriptions(),
      look: (pubsub, { name }) => [pubsub.countSubscriptions(String(name)), pubsub.getSubscriptions('')],
    },
  }));

test('late deliveries are tied to their publish, for parent topics and for one who subscribed in between', async () => {
  const pubsub = traceEmitter(newPubSub());
  pubsub.subscribe('cart', function parent() {});
  pubsub.subscribeOnce('cart.add', function first() {});
  pubsub.publish('cart.add', 1);
  pubsub.publish('cart.add', 1);
  pubsub.subscribeAll(function late() {});
  expect(deliveriesByPublish()[0]).toBe('cart.add: first pending, parent pending, late pending');
  await runTimers();
  expect(deliveriesByPublish()).toEqual([
    'cart.add: first ok, parent ok, late ok',
    'cart.add: first skipped, parent ok, late ok',
  ]);
  expect(recorded().subscriptions.find(({ name }) => name === 'parent').wildcard).toBe(true);
});

test.each([
  ['token', (pubsub, token) => pubsub.unsubscribe(token)],
  ['function', (pubsub, _, listener) => pubsub.unsubscribe(listener)],
  ['prefix', (pubsub) => pubsub.unsubscribe('cart')],
])('unsubscribing by %s ends the subscription', (_, unsubscribe) => {
  const pubsub = traceEmitter(newPubSub());
  const leaving = () => {};
  pubsub.subscribe('user', function staying() {});
  unsubscribe(pubsub, pubsub.subscribe('cart.add', leaving), leaving);
  expect(liveNames()).toEqual(['staying']);
});

test('a topic with subscribers from before tracing shows untraced time', () => {
  const pubsub = newPubSub();
  pubsub.subscribe('cart', () => {});
  traceEmitter(pubsub);
  pubsub.publishSync('cart.add');
  pubsub.publishSync('user');
  expect(recorded().publishes.map((publish) => 'untraced' in publish)).toEqual([true, false]);
});
