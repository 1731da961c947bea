import { setImmediate } from 'node:timers/promises';
import Uppy from '@uppy/core';
import { expect, test } from 'vitest';
import { traced, traceEmitter } from '../../index.ts';
import { freshRecorder, recorded } from '../../testing/recorded.ts';
import { expectSameBehaviour } from '../testing/differential.ts';
import { deliveriesByPublish, liveNames } from '../testing/read-trace.ts';

freshRecorder();

/** Takes a priority before the listener and a context after it, and stops at a listener that returns false. */
class PriorityBus {
  #entries = [];

  listen(name, priority, listener, context) {
    const entry = { name, priority, listener, context };
    this.#entries = [...this.#entries, entry].sort((a, b) => b.priority - a.priority);
    return () => void (this.#entries = this.#entries.filter((each) => each !== entry));
  }

  listenOnce(name, listener) {
    const stop = this.listen(name, 0, (...args) => (stop(), listener(...args)));
  }

  stop(name, listener, context) {
    const goes = (entry) =>
      entry.name === name &&
      (!listener || entry.listener === listener) &&
      (!context || entry.context === context);
    this.#entries = this.#entries.filter((entry) => !goes(entry));
  }

  send(name, ...args) {
    const results = [];
    for (const entry of this.#entries.filter((each) => each.name === name)) {
      if (results.at(-1) !== false) results.push(entry.listener.apply(entry.context, args));
    }
    return results;
  }

  listeners(name) {
    return this.#entries.filter((entry) => entry.name === name).map(({ listener }) => listener);
  }
}

const methods = { publish: 'send', subscribe: 'listen', unsubscribe: 'stop', once: 'listenOnce' };
const TracedBus = traced(PriorityBus, { methods });

const subject = {
  names: ['a', 'b', Symbol('c')],
  plain: () => new PriorityBus(),
  operations: {
    listen: (bus, { name, choice, listener, context, keep }) =>
      keep(bus.listen(name, choice, listener, context)),
    listenOnce: (bus, { name, listener }) => bus.listenOnce(name, listener),
    send: (bus, { name, data }) => bus.send(name, data),
    sendTwo: (bus, { name, data }) => bus.send(name, data, 2),
    stop: (bus, { name, listener, context, choice }) =>
      bus.stop(name, choice ? listener : undefined, context),
    release: (_, { kept }) => kept?.(),
    look: (bus, { name }) => bus.listeners(name),
  },
};

test('a class with priorities, contexts and results behaves as its base does', () =>
  expectSameBehaviour({ ...subject, traced: () => new TracedBus() }));

test('so does an instance that already has listeners', () =>
  expectSameBehaviour({
    ...subject,
    early: ['listenOnce', 'send'],
    trace: (bus) => traceEmitter(bus, { methods }),
  }));

test('Uppy behaves the same', () => {
  const Uploads = traced(Uppy);
  return expectSameBehaviour(
    {
      names: ['a', 'b', '*'],
      plain: () => new Uppy(),
      traced: () => new Uploads(),
      operations: {
        on: (uppy, { name, listener }) => uppy.on(name, (...args) => listener(...args)),
        onSame: (uppy, { name, context }) => uppy.on(name, context ? String : Number),
        once: (uppy, { name, listener }) => uppy.once(name, (...args) => listener(...args)),
        off: (uppy, { name, choice }) => uppy.off(name, [String, Number][choice]),
        emit: (uppy, { name, data }) => uppy.emit(name, data),
      },
    },
    40,
  );
});

test('deliveries go by priority, and each way of leaving ends its own subscription', () => {
  const bus = new TracedBus();
  const [mine, theirs] = [{}, {}];
  const shared = () => {};
  bus.listen('a', 1, shared, mine);
  bus.listen('a', 1, shared, theirs);
  const release = bus.listen('a', 5, function urgent() {});
  bus.listenOnce('a', function single() {});
  bus.send('a');
  expect(deliveriesByPublish()).toEqual(['a: urgent ok, shared ok, shared ok, single ok']);
  expect(recorded().publishes[0].untraced).toBeUndefined();
  release();
  bus.stop('a', shared, mine);
  expect(liveNames()).toEqual(['shared']);
  bus.stop('a');
  expect(liveNames()).toEqual([]);
});

test('a bus with no names, tokens and late deliveries needs no options', async () => {
  const listeners = new Map();
  const channel = traceEmitter(
    {
      subscribe: (listener) => (
        listeners.set(`token ${listeners.size}`, listener),
        `token ${listeners.size - 1}`
      ),
      unsubscribe: (token) => listeners.delete(token),
      publish: (value) => queueMicrotask(() => listeners.forEach((listener) => listener(value))),
    },
    { name: 'prices' },
  );
  const { publish, subscribe, unsubscribe } = channel;
  const token = subscribe(function leaving() {});
  subscribe(function staying() {});
  publish({ price: 1 });
  await setImmediate();
  unsubscribe(token);
  publish({ price: 2 });
  await setImmediate();
  expect(deliveriesByPublish()).toEqual(['prices: leaving ok, staying ok', 'prices: staying ok']);
  expect(liveNames()).toEqual(['staying']);
  expect(recorded().publishes.map(({ payload }) => payload)).toEqual([{ price: 1 }, { price: 2 }]);
});

test('a listener from before tracing shows as untraced time, and can still be removed', () => {
  const bus = new PriorityBus();
  const early = () => {};
  bus.listen('a', 0, early);
  traceEmitter(bus, { methods }).send('a');
  expect(recorded().publishes[0]).toMatchObject({ deliveries: [], untraced: expect.any(Number) });
  bus.listen('b', 0, early);
  bus.stop('a', early);
  expect([bus.listeners('a'), bus.listeners('b')]).toEqual([[], [early]]);
});
