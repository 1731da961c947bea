import NodeEmitter, { errorMonitor, once } from 'node:events';
import { createRequire } from 'node:module';
import { PassThrough } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { traceEmitter } from '../../index.ts';
import { freshRecorder, recorded } from '../../testing/recorded.ts';
import { testSameBehaviour } from '../testing/differential-suite.ts';

freshRecorder();

const PackageEmitter = createRequire(import.meta.url)('events/events.js');

describe.each([
  ['node:events', NodeEmitter],
  ['the events package', PackageEmitter],
])('%s', (_, Base) => {
  class Unlimited extends Base {
    _maxListeners = 0;
  }

  testSameBehaviour(
    {
      Base: Unlimited,
      names: ['a', 'a', 'a', 'b', 'b', Symbol('c'), 'error', errorMonitor, 'newListener', 'removeListener'],
      deliveries: 'atLeast',
      plain: () => new Unlimited(),
      count: (emitter) => emitter.eventNames().reduce((sum, name) => sum + emitter.listenerCount(name), 0),
      operations: {
        on: (emitter, { name, listener }) => emitter.on(name, listener),
        add: (emitter, { name, listener, choice }) =>
          emitter[choice % 2 ? 'addListener' : 'prependListener'](name, choice ? listener : 'no function'),
        once: (emitter, { name, listener, choice }) =>
          emitter[choice % 2 ? 'once' : 'prependOnceListener'](name, listener),
        emit: (emitter, { name, data, choice }) => emitter.emit(name, ...Array(choice).fill(data)),
        emitError: (emitter, { name }) => emitter.emit(name, new Error('sent')),
        off: (emitter, { name, listener, choice }) =>
          choice ? emitter.off(name, listener) : emitter.removeListener(name, emitter.rawListeners(name)[0]),
        clear: (emitter, { name, choice }) =>
          choice ? emitter.removeAllListeners(name) : emitter.removeAllListeners(),
        look: (emitter, { name, listener }) => [
          emitter.listeners(name),
          emitter.rawListeners(name),
          emitter.listenerCount(name, listener),
          Base.listenerCount(emitter, name),
          emitter.eventNames(),
        ],
      },
    },
    60,
  );
});

test('a stream still flows once it has a data listener', async () => {
  const stream = traceEmitter(new PassThrough({ encoding: 'utf8' }));
  const chunks = [];
  stream.on('data', function collect(chunk) {
    chunks.push(chunk);
  });
  stream.end('text');
  await once(stream, 'end');
  expect(chunks).toEqual(['text']);
  const { publishes, subscriptions } = recorded();
  const [delivery] = publishes.find(({ event }) => event === 'data').deliveries;
  expect(subscriptions.find(({ id }) => id === delivery.subscription).name).toBe('collect');
});

test('events.once resolves, and both of its subscriptions end', async () => {
  const emitter = traceEmitter(new NodeEmitter());
  const promise = once(emitter, 'awaited');
  emitter.emit('awaited', 1, 2);
  expect(await promise).toEqual([1, 2]);
  const { publishes, subscriptions } = recorded();
  const own = subscriptions.filter(({ bus }) => bus === publishes[0].bus);
  expect(own.map(({ event, unsubscribedAt }) => [event, unsubscribedAt > 0])).toEqual([
    ['awaited', true],
    ['error', true],
  ]);
});

test('captureRejections still turns a rejection into an error event', async () => {
  const emitter = traceEmitter(new NodeEmitter({ captureRejections: true }));
  const error = new Error('late');
  emitter.on('save', () => Promise.reject(error));
  emitter.emit('save');
  expect(await once(emitter, 'error')).toEqual([error]);
  expect(recorded().publishes[0].deliveries[0].outcome).toBe('rejected');
});

test("what the emitter publishes of itself has the app's call as its site", () => {
  const emitter = traceEmitter(new NodeEmitter());
  (function app() {
    emitter.once('error', () => {});
    emitter.on(errorMonitor, () => {}).on('newListener', () => {});
    emitter.once('other', () => {});
    emitter.emit('error', new Error('seen'));
  })();
  const { publishes, sites } = recorded();
  expect(publishes.map(({ event, site }) => [event, sites[site].name])).toEqual([
    ['newListener', 'app'],
    ['error', 'app'],
    [String(errorMonitor), 'app'],
  ]);
});

test('equal listeners keep their own subscriptions', () => {
  const emitter = traceEmitter(new NodeEmitter());
  const listener = () => {};
  (function first() {
    emitter.on('a', listener);
  })();
  (function prepended() {
    emitter.prependListener('a', listener);
  })();
  (function last() {
    emitter.on('a', listener);
  })();
  emitter.off('a', listener).emit('a');
  const { publishes, subscriptions, sites } = recorded();
  const siteOf = ({ subscription }) => sites[subscriptions.find(({ id }) => id === subscription).site].name;
  expect(publishes[0].deliveries.map(siteOf)).toEqual(['prepended', 'first']);
});
