import { setImmediate } from 'node:timers/promises';
import Emittery1 from 'emittery';
import Emittery2 from 'emittery2';
import { describe, expect, test } from 'vitest';
import { traced, traceEmitter } from '../../index.ts';
import { freshRecorder, recorded } from '../../testing/recorded.ts';
import { expectSameBehaviour } from '../testing/differential.ts';
import { deliveriesByPublish, liveNames } from '../testing/read-trace.ts';

freshRecorder();

/** Nobody awaits a meta event, so an error in its listener would be unhandled. */
const quietly = (listener) => async (event) =>
  new Promise((resolve) => resolve(listener(event))).catch(() => {});

describe.each([
  [1, Emittery1],
  [2, Emittery2],
])('emittery %i', (_, Emittery) => {
  const Traced = traced(Emittery);
  const subject = {
    names: ['a', 'b', Symbol('c'), 4],
    plain: () => new Emittery(),
    settle: setImmediate,
    early: ['emit'],
    count: (emitter) => emitter.listenerCount(),
    operations: {
      on: (emitter, { name, listener, keep }) => keep(emitter.on(name, listener)),
      onBoth: (emitter, { name, otherName, listener, keep }) => keep(emitter.on([name, otherName], listener)),
      onAny: (emitter, { listener, keep }) => keep(emitter.onAny(listener)),
      onMeta: (emitter, { listener, choice }) =>
        choice < 2 &&
        !!emitter.on(choice ? Emittery.listenerAdded : Emittery.listenerRemoved, quietly(listener)),
      withSignal(emitter, { name, listener, keep, choice }) {
        const controller = new AbortController();
        if (choice === 0) controller.abort();
        emitter.on(name, listener, { signal: controller.signal });
        return keep(() => controller.abort());
      },
      once: (emitter, { name }) => emitter.once(name),
      emit: (emitter, { name, data }) => emitter.emit(name, data),
      emitBare: (emitter, { name }) => emitter.emit(name),
      emitSerial: (emitter, { name, data }) => emitter.emitSerial(name, data),
      off: (emitter, { name, listener }) => emitter.off(name, listener),
      offAny: (emitter, { listener }) => emitter.offAny(listener),
      release: (_emitter, { kept }) => kept?.(),
      clear: (emitter, { name, choice }) => emitter.clearListeners(choice ? name : undefined),
      count: (emitter, { name }) => emitter.listenerCount(name),
      misuse: (emitter, { listener, choice }) => (choice ? emitter.on({}, listener) : emitter.emit({})),
    },
  };

  test('an instance behaves the same once traced', () =>
    expectSameBehaviour({ ...subject, trace: traceEmitter }, 100));

  test('a traced class behaves as its base does', () =>
    expectSameBehaviour({ ...subject, traced: () => new Traced() }, 100));

  test('each late delivery is tied to its own publish, whatever the order they run in', async () => {
    const emitter = new Traced();
    emitter.on('a', async function slow() {
      await setImmediate();
    });
    emitter.on(['a', 'b'], function both() {
      if (!emitter.listenerCount('never')) void emitter.emit('nested');
    });
    await Promise.all([emitter.emitSerial('a', { n: 1 }), emitter.emit('b', { n: 2 })]);
    const { publishes } = recorded();
    const [serial, parallel, ...nested] = publishes;
    expect(deliveriesByPublish().slice(0, 2)).toEqual(['a: slow ok, both ok', 'b: both ok']);
    expect(nested.map(({ cause }) => cause)).toEqual([parallel.deliveries[0].id, serial.deliveries[1].id]);
    expect(serial.deliveries[1].wait).toBeGreaterThanOrEqual(serial.deliveries[0].settledAfter);
  });

  test('those after a failure in series, and one removed before its turn, are skipped', async () => {
    const emitter = new Traced();
    emitter.on('a', function failing() {
      throw new Error('no');
    });
    emitter.onAny(function any() {});
    const off = emitter.on('b', function leaving() {});
    await expect(emitter.emitSerial('a')).rejects.toThrow('no');
    const sent = emitter.emit('b');
    off();
    await sent;
    expect(deliveriesByPublish()).toEqual(['a: failing threw, any skipped', 'b: leaving skipped, any ok']);
    expect(liveNames()).toEqual(['failing', 'any']);
  });

  test('a listener from before tracing shows as untraced, and can still be removed', async () => {
    const emitter = new Emittery();
    const early = () => {};
    emitter.on('a', early);
    traceEmitter(emitter);
    await emitter.emit('a');
    emitter.off('a', early);
    await emitter.emit('a');
    expect(recorded().publishes.map((publish) => 'untraced' in publish)).toEqual([true, false]);
  });
});
