import { EventEmitter } from 'node:events';
import Emittery from 'emittery';
import { Subject } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { exportTrace } from '../export/index.ts';
import { PubSubEvent, traced, TracedEvent, traceEmitter } from '../index.ts';
import { collectUntil } from '../testing/collect.ts';
import { freshRecorder, recorded } from '../testing/recorded.ts';
import { deliveriesByPublish } from './testing/read-trace.ts';

freshRecorder();

class Plain {
  #listeners = [];
  subscribe(listener) {
    this.#listeners.push(listener);
  }
  publish(value) {
    for (const listener of this.#listeners) listener(value);
  }
}

describe.each([
  ['any publish/subscribe class', Plain, (bus, listener) => bus.subscribe(listener), (bus) => bus.publish(1)],
  ['PubSubEvent', PubSubEvent, (bus, listener) => bus.subscribe(listener), (bus) => bus.publish(1)],
  ['emittery', Emittery, (bus, listener) => bus.on('Cart', listener), (bus) => bus.emit('Cart', 1)],
  ['RxJS', Subject, (bus, listener) => bus.subscribe(listener), (bus) => bus.next(1)],
])('%s', (_, Base, subscribe, publish) => {
  class Cart extends traced(Base) {}

  test('sites are the callers, and instances are told apart', async () => {
    for (const cart of [new Cart(), new Cart()]) {
      subscribe(cart, () => {});
      await publish(cart);
    }
    const { publishes, subscriptions, sites, buses } = await exportTrace();
    const subscription = subscriptions.find(({ id }) => id === publishes[0].deliveries[0].subscription);
    for (const { site, stack } of [publishes[0], subscription]) {
      expect(sites[site].file).toMatch(/trace-emitter.test.ts$/);
      expect(stack[0]).toBe(site);
    }
    expect(publishes.map(({ bus }) => buses.find(({ id }) => id === bus).name)).toEqual(['Cart', 'Cart']);
    expect(publishes[0].bus).not.toBe(publishes[1].bus);
  });

  test('tracing again, in any order, records each publish once', async () => {
    class Later extends Base {}
    const instanceFirst = traceEmitter(new Later(), { name: 'Cart' });
    traceEmitter(Later.prototype);
    for (const cart of [traceEmitter(new Cart()), new (traced(Cart))(), instanceFirst]) {
      subscribe(cart, function show() {});
      await publish(cart);
    }
    expect(deliveriesByPublish()).toEqual(Array(3).fill('Cart: show ok'));
  });

  test('an instance is collected, which ends its subscriptions', async () => {
    const held = await (async () => {
      const cart = new Cart();
      subscribe(cart, function holding() {
        return cart;
      });
      await publish(cart);
      return new WeakRef(cart);
    })();
    const ended = () =>
      recorded().subscriptions.findLast(({ name }) => name === 'holding').unsubscribedAt > 0;
    expect(await collectUntil(() => !held.deref() && ended())).toBe(true);
  });
});

test('a traced event is not traced again', () => {
  traceEmitter(new (traced(TracedEvent))()).publish(1);
  expect(recorded().publishes).toHaveLength(1);
});

test('a traced class keeps its statics, and an instance gains no enumerable key', () => {
  const Traced = traced(EventEmitter);
  expect(Traced.defaultMaxListeners).toBe(EventEmitter.defaultMaxListeners);
  expect(new Traced()).toBeInstanceOf(EventEmitter);
  expect(Object.keys(traceEmitter(new EventEmitter()))).toEqual(Object.keys(new EventEmitter()));
});

test("a bus's own redaction applies to its payloads alone", () => {
  traceEmitter(new EventEmitter(), { redact: { keys: ['iban'] } }).emit('paid', { iban: 'x' });
  traceEmitter(new EventEmitter()).emit('paid', { iban: 'x' });
  expect(recorded().publishes.map(({ payload }) => payload.iban)).toEqual([
    { $type: 'Redacted', rule: 'redact.keys' },
    'x',
  ]);
});

test.each([
  [
    () => traceEmitter({ send() {}, listen() {} }),
    /not recognised.*methods: \{ publish: .*It has: send, listen\./,
  ],
  [
    () => traceEmitter({ send() {} }, { methods: { publish: 'send', subscribe: 'lisen' } }),
    /no method named lisen/,
  ],
  [() => traceEmitter(Object.freeze(new EventEmitter())), /frozen.*Object.freeze\(traceEmitter/],
  [() => traceEmitter(Plain), /use traced\(Class\)/],
  [() => traceEmitter(undefined), /was given undefined/],
  [() => traced(new EventEmitter()), /use traceEmitter/],
  [
    () =>
      traced(
        class {
          emit = () => {};
        },
      ),
    /pass an instance to traceEmitter/,
  ],
  [() => traceEmitter(new EventEmitter(), { nmae: 'x' }), /options.nmae is not an option/],
  [() => traceEmitter(new EventEmitter(), { methods: { publish: 'emit' } }), /methods.subscribe is required/],
])('misuse gets an error that shows what to pass: %s', (misuse, message) => {
  expect(misuse).toThrow(message);
});
