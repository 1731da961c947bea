import { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { reactive } from 'vue';
import { PubSubEvent, traced, traceEmitter } from '../../index.ts';
import { collectUntil } from '../../testing/collect.ts';
import { freshRecorder, recorded } from '../../testing/recorded.ts';
import { deliveriesByPublish, liveNames } from '../testing/read-trace.ts';

freshRecorder();

class Bare {
  list = [];
  on(name, listener, options) {
    this.list.push({ name, listener, options });
  }
  due(name) {
    return this.list.filter((each) => each.name === name).map(({ listener }) => listener);
  }
  emit(name, data) {
    for (const listener of this.due(name)) listener(data);
  }
}

function drop(name, listener) {
  this.list = this.list.filter((each) => each.name !== name || each.listener !== listener);
}

class Bus extends Bare {
  off(name, listener) {
    drop.call(this, name, listener);
  }
}

const make = (Base) => new (traced(Base))();

test.each(['remove', 'unsubscribe', 'unbind', 'removeHandler'])('%s removes without being listed', (name) => {
  const bus = traceEmitter(Object.assign(new Bare(), { [name]: drop }));
  const show = () => {};
  bus.on('a', show);
  bus[name]('a');
  expect(liveNames()).toEqual(['show']);
  bus[name]('a', show);
  expect([bus.list, liveNames()]).toEqual([[], []]);
});

test('so does an off that is a class field', () => {
  const bus = make(
    class extends Bare {
      off = Object.assign(drop.bind(this), { label: 'kept' });
    },
  );
  bus.on('a', String);
  bus.off('a', String);
  expect([bus.list, bus.off.label]).toEqual([[], 'kept']);
});

test("a bus and Vue's proxy of it are one bus", () => {
  const bus = make(Bus);
  reactive(bus).on('a', String);
  bus.off('a', String);
  expect(bus.list).toEqual([]);
});

test("a class's getters are not run on its prototype", () => {
  class Counted extends Bus {
    #count = 7;
    get listenerCount() {
      return this.#count;
    }
    get all() {
      return this.#count;
    }
  }
  expect(make(Counted).listenerCount).toBe(7);
});

test('a method behind an accessor is read at each call, and needs an instance', () => {
  class Switching {
    inner = new Bus();
    get on() {
      return this.inner.on.bind(this.inner);
    }
    get emit() {
      return this.inner.emit.bind(this.inner);
    }
  }
  expect(() => traced(Switching)).toThrow(/pass an instance to traceEmitter/);
  const bus = traceEmitter(new Switching());
  bus.inner = new Bus();
  bus.on('a', function show() {});
  bus.emit('a');
  expect([bus.inner.list.length, deliveriesByPublish()]).toEqual([1, ['a: show ok']]);
});

test('an inner emitter that is returned for chaining is no disposable', () => {
  const inner = new EventEmitter();
  const bus = traceEmitter({
    on: (...args) => inner.on(...args),
    off: (...args) => inner.off(...args),
    emit: (...args) => inner.emit(...args),
  });
  bus.on('a', function staying() {});
  bus.on('b', String);
  bus.off('b', String);
  expect(liveNames()).toEqual(['staying']);
  expect(inner.off).toBe(EventEmitter.prototype.off);
});

test('a returned function also serves as a token, and a Set of listeners can be looked at', () => {
  const held = new Map();
  const bus = traceEmitter({
    subscribe(listener) {
      const stop = () => held.delete(stop);
      held.set(stop, listener);
      return stop;
    },
    unsubscribe: (stop) => held.delete(stop),
    publish() {},
    listeners: () => new Set(held.values()),
  });
  const stop = bus.subscribe(String);
  expect(bus.listeners().has(String)).toBe(true);
  expect([bus.unsubscribe(stop), liveNames()]).toEqual([true, []]);
});

test('a listener that a Set holds once is one subscription', () => {
  const held = new Set();
  const bus = traceEmitter({
    subscribe: (listener) => (held.add(listener), () => held.delete(listener)),
    publish: () => held.forEach((listener) => listener()),
  });
  const show = () => {};
  bus.subscribe(show);
  const stop = bus.subscribe(show);
  bus.publish();
  expect(liveNames()).toEqual(['show']);
  stop();
  expect(liveNames()).toEqual([]);
});

test('unsubscribing from one topic, or with no token, leaves the rest', () => {
  const bus = traceEmitter({ subscribe() {}, unsubscribe() {}, publish() {} });
  const show = () => {};
  bus.subscribe('a', show);
  bus.subscribe('b', show);
  bus.unsubscribe('a', show);
  bus.unsubscribe(undefined);
  expect(liveNames()).toEqual(['show']);
});

test('what a bus drops unheard is collected, which ends its subscription', async () => {
  const bus = make(Bus);
  const event = make(PubSubEvent);
  const { held, token } = (() => {
    const [view, context, owner, name] = [{}, {}, {}, {}];
    bus.on('a', function dropped() {
      return view;
    });
    bus.on('a', String, context);
    bus.on(name, String);
    bus.off(name, String);
    return {
      token: event.subscribe(() => owner, { owner }),
      held: [view, context, owner, name].map((each) => new WeakRef(each)),
    };
  })();
  bus.list = [];
  const ended = () => recorded().subscriptions.findLast(({ name }) => name === 'dropped').unsubscribedAt > 0;
  expect(await collectUntil(() => held.every((each) => !each.deref()) && ended())).toBe(true);
  expect([bus.list, event.contains(token)]).toEqual([[], false]);
});

test('a listener is still removed after thousands of names', () => {
  const bus = make(Bus);
  for (let id = 0; id < 3000; id++) {
    bus.on(`reply:${id}`, String);
    bus.off(`reply:${id}`, String);
  }
  expect(bus.list).toEqual([]);
});

test('a bus that queues nested publishes has each delivery under its own', () => {
  const bus = make(
    class extends Bus {
      queue = [];
      emit(...args) {
        if (this.queue.push(args) > 1) return;
        for (; this.queue.length > 0; this.queue.shift()) super.emit(...this.queue[0]);
      }
    },
  );
  bus.on('a', function first() {
    bus.emit('b', 2);
  });
  bus.on('b', function second() {});
  bus.emit('a', 1);
  expect(deliveriesByPublish()).toEqual(['a: first ok', 'b: second ok']);
});

test('a bus that awaits each listener has them all under their publish', async () => {
  const bus = make(
    class extends Bus {
      async emit(name, payload) {
        for (const listener of this.due(name)) await listener({ name, payload });
      }
    },
  );
  bus.on('a', function first() {});
  bus.on('a', function second() {});
  await Promise.all([bus.emit('a', 1), bus.emit('a', 1)]);
  await setImmediate();
  expect(deliveriesByPublish()).toEqual(Array(2).fill('a: first ok, second ok'));
});

test('a replay on subscribing is tied to its publish, and uses up a once', () => {
  const bus = make(
    class extends Bus {
      last = {};
      emit(name, data) {
        super.emit(name, (this.last[name] = data));
      }
      on(name, listener) {
        super.on(name, listener);
        listener(this.last[name]);
      }
      once(name, listener) {
        listener(this.last[name]);
      }
    },
  );
  bus.emit('a', 1);
  bus.emit('b', 1);
  bus.on('a', function late() {});
  bus.once('a', function single() {});
  bus.once('c', function initial() {});
  expect(deliveriesByPublish()).toEqual(['a: late ok, single ok', 'b: ']);
  expect(liveNames()).toEqual(['late']);
});

test('a pattern is a wildcard, and takes the deliveries that no name does', () => {
  const bus = make(
    class extends Bus {
      due(name) {
        return [...super.due(name), ...super.due(name.replace(/\..*/, '.*'))];
      }
    },
  );
  const show = () => {};
  for (const name of ['cart', 'user.in', 'user.*']) bus.on(name, show);
  bus.off('user.in', show);
  bus.emit('user.in');
  bus.emit('user.out');
  const { publishes, subscriptions } = recorded();
  expect(
    publishes.map(({ deliveries }) => subscriptions.find(({ id }) => id === deliveries[0].subscription)),
  ).toMatchObject(Array(2).fill({ event: 'user.*', wildcard: true }));
});

test('a subscriber that is no function shows as untraced time', () => {
  const bus = make(
    class extends Bus {
      due(name) {
        return super.due(name).map((observer) => observer.next);
      }
    },
  );
  const next = vi.fn();
  bus.on('a', { next });
  bus.emit('a');
  expect(next).toHaveBeenCalledOnce();
  expect(recorded().publishes[0].untraced).toEqual(expect.any(Number));
});
