import EventEmitter2 from 'eventemitter2';
import { describe, expect, test } from 'vitest';
import { traceEmitter } from '../../index.ts';
import { freshRecorder, recorded } from '../../testing/recorded.ts';
import { testSameBehaviour } from '../testing/differential-suite.ts';

freshRecorder();

const inTree = (branch) =>
  Reflect.ownKeys(branch).reduce(
    (sum, key) => sum + (key === '_listeners' ? [branch[key] ?? []].flat().length : inTree(branch[key])),
    0,
  );

describe.each([
  ['plain', {}, ['a', 'a', 'b', Symbol('c'), 'error']],
  [
    'announcing listeners',
    { newListener: true, removeListener: true },
    ['a', 'b', 'b', 'newListener', 'removeListener'],
  ],
  [
    'with wildcards',
    { wildcard: true },
    ['a', 'a.b', ['a', 'b'], 'a.*', '*.b', '*', '**', 'a.**', '**.b', 'a.b.c'],
  ],
])('%s', (_, options, names) => {
  const args = () => [{ ...options, maxListeners: 0 }];
  testSameBehaviour(
    {
      Base: EventEmitter2,
      args,
      names,
      // A `once` announces its removal first, and a listener of that may throw.
      deliveries: options.removeListener ? 'atLeast' : 'exactly',
      plain: () => new EventEmitter2(...args()),
      settle: async () => {
        for (let turn = 0; turn < 5; turn++) await Promise.resolve();
      },
      count: (emitter) =>
        emitter.listenersAny().length +
        (emitter.wildcard ? inTree(emitter.listenerTree) : emitter.listeners().length),
      operations: {
        on: (emitter, { name, listener, choice }) =>
          emitter[['on', 'addListener', 'prependListener'][choice % 3]](name, listener),
        once: (emitter, { name, listener, choice }) =>
          emitter[choice % 2 ? 'once' : 'prependOnceListener'](name, listener),
        many: (emitter, { name, listener, choice }) =>
          emitter[choice % 2 ? 'many' : 'prependMany'](name, 2, listener),
        any: (emitter, { listener, choice }) =>
          emitter[['onAny', 'prependAny', 'offAny'][choice % 3]](listener),
        objectify: (emitter, { name, listener, keep, kept, choice }) =>
          choice % 2 ? keep(emitter.on(name, listener, { objectify: true })) : kept?.off(),
        waitFor: (emitter, { name, choice }) => (choice ? emitter.event : emitter.waitFor(name)),
        emit: (emitter, { name, data, choice }) => emitter.emit(name, ...Array(choice).fill(data)),
        emitAsync: (emitter, { name, data }) => emitter.emitAsync(name, data),
        off: (emitter, { name, listener, choice }) =>
          emitter[choice % 2 ? 'off' : 'removeListener'](name, listener),
        clear: (emitter, { name, choice }) =>
          choice === 1 ? emitter.offAny() : emitter.removeAllListeners(choice ? name : undefined),
        look: (emitter, { name }) => [
          emitter.listeners(name),
          emitter.listenersAny(),
          emitter.listenerCount(name),
          emitter.hasListeners(name),
          emitter.eventNames(),
        ],
      },
    },
    40,
  );
});

test('emitAsync gives the results of asynchronous listeners, which are recorded as they settle', async () => {
  const emitter = traceEmitter(new EventEmitter2());
  emitter
    .onAny(async () => 1)
    .onAny(async () => 2)
    .on('a', async () => 3);
  expect(await emitter.emitAsync('a')).toEqual([1, 2, 3]);
  expect(recorded().publishes[0].deliveries.map(({ outcome }) => outcome)).toEqual(['ok', 'ok', 'ok']);
});
