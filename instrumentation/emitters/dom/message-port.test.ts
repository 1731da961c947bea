import { MessageChannel } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { traceEmitter } from '../../index.ts';
import { freshRecorder, recorded } from '../../testing/recorded.ts';
import { deliveriesByPublish, liveNames } from '../testing/read-trace.ts';

freshRecorder();

function first() {}

function tracedChannel() {
  const channel = new MessageChannel();
  onTestFinished(() => channel.port1.close());
  traceEmitter(channel.port1);
  return channel;
}

test('each bare value that a port delivers is one publish', async () => {
  const { port1, port2 } = tracedChannel();
  const got = [];
  port1.once('message', first);
  port1.on('message', function keep(value) {
    got.push(value);
  });
  const values = ['hello', 'hello', null, { n: 1 }];
  for (const value of values) port2.postMessage(value);
  await expect.poll(() => got).toEqual(values);
  expect(deliveriesByPublish()).toEqual(['message: first ok, keep ok', ...Array(3).fill('message: keep ok')]);
  expect(recorded().publishes.map(({ payload }) => payload)).toEqual(values);
});

test('removeAllListeners ends the subscriptions, and a listener can come back', () => {
  const { port1 } = tracedChannel();
  port1.once('note', first);
  port1.removeAllListeners('note');
  expect(liveNames()).toEqual([]);
  port1.on('note', first);
  port1.emit('note', 1);
  expect(liveNames()).toEqual(['first']);
  port1.off('note', first);
  expect(port1.listenerCount('note')).toBe(0);
});
