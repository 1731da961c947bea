import { getEventListeners } from 'node:events';
import { describe, expect, test, vi } from 'vitest';
import { EventAggregator, PubSubEvent, TracedEvent } from '../index.ts';
import * as off from '../off.ts';
import { collect, collectUntil } from '../testing/collect.ts';
import { freshRecorder } from '../testing/recorded.ts';
import { runNode } from '../testing/run-node.ts';
import { SUBSCRIBERS } from './pub-sub-event.ts';

freshRecorder();

describe.each([
  ['PubSubEvent', './index.ts', PubSubEvent],
  ['TracedEvent', './index.ts', TracedEvent],
  ['TracedEvent', './off.ts', off.TracedEvent],
])('%s from %s', (exportName, entry, Base) => {
  class Said extends Base<unknown> {}
  const inProcess = (code) =>
    runNode(`import { ${exportName} } from '${entry}'; const event = new ${exportName}(); ${code}`);

  test('delivers the payload itself, alone and with no `this`, oldest subscriber first', () => {
    const event = new Said();
    const payload = {};
    const calls = [];
    for (const name of 'abc') {
      event.subscribe(function (...args) {
        calls.push([name, this, args.length, args[0] === payload]);
        return name;
      });
    }
    expect(event.publish(payload)).toBeUndefined();
    expect(calls).toEqual([...'abc'].map((name) => [name, undefined, 1, true]));
  });

  test('a subscriber added during a publish misses it, and one removed during it still runs', () => {
    const event = new Said();
    const log = [];
    const second = () => log.push('second');
    const first = event.subscribe(() => {
      event.subscribe(() => log.push('added'));
      event.unsubscribe(second);
      first.dispose();
    });
    event.subscribe(second);
    event.publish(1);
    event.publish(2);
    expect(log).toEqual(['second', 'added']);
  });

  test('nested publishes run depth-first', () => {
    const event = new Said();
    const log = [];
    event.subscribe((n) => (log.push(`a${n}`), n < 2 && event.publish(n + 1)));
    event.subscribe((n) => log.push(`b${n}`));
    event.publish(1);
    expect(log).toEqual(['a1', 'a2', 'b2', 'b1']);
  });

  test.each(['action', 'filter'])(
    'an error in the %s reaches the publisher and ends the publish',
    (where) => {
      const event = new Said();
      const error = new Error('no');
      const fail = () => {
        throw error;
      };
      const later = vi.fn();
      event.subscribe(where === 'action' ? fail : later, where === 'filter' ? { filter: fail } : {});
      event.subscribe(later);
      let caught;
      try {
        event.publish(1);
      } catch (thrown) {
        caught = thrown;
      }
      expect(caught).toBe(error);
      expect(later).not.toHaveBeenCalled();
    },
  );

  test('duplicates are allowed, and unsubscribing by action removes the oldest', () => {
    const event = new Said();
    const action = vi.fn();
    const [oldest, newest] = [event.subscribe(action), event.subscribe(action)];
    event.publish(1);
    event.unsubscribe(action);
    event.publish(2);
    expect(action.mock.calls).toEqual([[1], [1], [2]]);
    expect([oldest, newest, action].map((each) => event.contains(each))).toEqual([false, true, true]);
    event.unsubscribe(newest);
    expect(event.contains(action)).toBe(false);
  });

  test('a token ends its own subscription, however often it is disposed', () => {
    const event = new Said();
    const action = vi.fn();
    const token = event.subscribe(action);
    event.subscribe(action);
    new Said().unsubscribe(token);
    expect(event.contains(token)).toBe(true);
    token[Symbol.dispose]();
    token.dispose();
    token.dispose();
    event.publish(1);
    expect(action).toHaveBeenCalledTimes(1);
  });

  test('sync runs first, then ui, then background, and a filter runs at publish', async () => {
    const event = new Said();
    const log = [];
    const payload = { wanted: true };
    for (const schedule of ['background', 'ui', 'sync']) {
      event.subscribe(() => log.push(schedule), { schedule, filter: ({ wanted }) => wanted });
    }
    event.publish(payload);
    payload.wanted = false;
    event.publish(payload);
    expect(log).toEqual(['sync']);
    await expect.poll(() => log).toEqual(['sync', 'ui', 'background']);
  });

  test('a scheduled error is reported as uncaught, and the other deliveries go on', () => {
    const { lines } = inProcess(`
      process.on('uncaughtException', (error, origin) => console.log(origin, error.message));
      for (const schedule of ['ui', 'background']) {
        event.subscribe(() => { throw new Error(schedule); }, { schedule });
        event.subscribe(() => console.log('after', schedule), { schedule });
      }
      event.publish();`);
    expect(lines.toSorted()).toEqual([
      'after background',
      'after ui',
      'uncaughtException background',
      'uncaughtException ui',
    ]);
  });

  test('a rejection that nobody handles is reported once, and the process then exits by itself', () => {
    const { lines, status } = inProcess(`
      process.on('unhandledRejection', (error) => console.log(error.message));
      event.subscribe(async () => { throw new Error('own'); });
      const shared = new Promise((_, reject) => setImmediate(reject, new Error('shared')));
      event.subscribe(() => shared);
      event.subscribe(() => shared, { schedule: 'ui' });
      event.publish();`);
    expect(lines).toEqual(['own', 'shared']);
    expect(status).toBe(0);
  });

  test('a returned thenable is not started', () => {
    const event = new Said();
    const then = vi.fn();
    class Lazy extends Promise {}
    // oxlint-disable-next-line no-thenable
    Lazy.prototype.then = then;
    event.subscribe(() => ({ then }));
    event.subscribe(() => new Lazy(() => {}));
    event.publish(1);
    expect(then).not.toHaveBeenCalled();
  });

  test('a signal unsubscribes on abort, and is let go on unsubscribe', () => {
    const event = new Said();
    const action = vi.fn();
    const controller = new AbortController();
    event.subscribe(action, { signal: controller.signal }).dispose();
    expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
    event.subscribe(action, { signal: controller.signal });
    event.publish(1);
    controller.abort();
    event.subscribe(action, { signal: controller.signal });
    event.publish(2);
    expect(action.mock.calls).toEqual([[1]]);
  });

  test('an inline closure fires for as long as its owner lives, and does not keep it alive', async () => {
    const event = new Said();
    const seen = [];
    class View {
      token = event.subscribe((n) => seen.push([n, this instanceof View]), {
        owner: this,
        filter: () => !!this,
      });
    }
    const views = [new View()];
    const [reference, token] = [new WeakRef(views[0]), views[0].token];
    await collect();
    event.publish(1);
    views.pop();
    expect(await collectUntil(() => !reference.deref())).toBe(true);
    event.publish(2);
    expect(seen).toEqual([[1, true]]);
    expect(event.contains(token)).toBe(false);
  });

  test('dead owners do not pile up on an event that is never published', async () => {
    const event = new Said();
    for (let count = 0; count < 1000; count++) event.subscribe(() => {}, { owner: {} });
    expect(await collectUntil(() => event[SUBSCRIBERS].snapshot().length === 0)).toBe(true);
  });

  test('without an owner the subscription is strong, until it is disposed', async () => {
    const event = new Said();
    const subscribe = (action) => [new WeakRef(action), event.subscribe(action)];
    const [action, token] = subscribe(() => {});
    await collect();
    event.publish(1);
    expect(action.deref()).toBeDefined();
    token.dispose();
    expect(await collectUntil(() => !action.deref())).toBe(true);
  });

  test('neither an event nor a payload is kept alive', async () => {
    const references = ((event, payload) => {
      event.subscribe(() => event);
      event.publish(payload);
      return [new WeakRef(event), new WeakRef(payload), new WeakRef(payload.bytes)];
    })(new Said(), { bytes: new ArrayBuffer(1e7) });
    expect(await collectUntil(() => references.every((reference) => !reference.deref()))).toBe(true);
  });

  test.each([
    [undefined, {}, 'the action must be a function'],
    [() => {}, { schedule: 'later' }, "schedule must be 'sync', 'ui' or 'background'"],
    [() => {}, { filter: true }, 'filter must be a function'],
    [() => {}, { owner: 'me' }, 'owner must be an object'],
    [() => {}, { signal: new AbortController() }, 'signal must be an AbortSignal'],
  ])('a bad argument is named (%#)', (action, options, message) => {
    expect(() => new Said().subscribe(action, options)).toThrow(message);
  });

  test('an aggregator has one instance of each class', () => {
    class Other extends Said {}
    const events = new EventAggregator();
    expect(events.getEvent(Said)).toBe(events.getEvent(Said));
    expect(events.getEvent(Other)).toBeInstanceOf(Other);
    expect(new EventAggregator().getEvent(Said)).not.toBe(events.getEvent(Said));
  });
});

test('pubscope/off has every export of pubscope', async () => {
  expect(Object.keys(off).toSorted()).toEqual(Object.keys(await import('../index.ts')).toSorted());
});
