import Emittery from 'emittery';
import { expect, test } from 'vitest';
import { configure, traceEmitter } from '../../index.ts';
import { freshRecorder, recorded } from '../../testing/recorded.ts';

freshRecorder();

test('of more deferred calls than are followed, none stays pending, and the rest are counted', async () => {
  configure({ stackDepth: 0, limits: { publishes: 20_000 } });
  const emitter = traceEmitter(new Emittery());
  let calls = 0;
  emitter.on('tick', () => void calls++);
  await Promise.all(Array.from({ length: 10_005 }, (_, n) => emitter.emit('tick', n)));
  await emitter.emit('tick', -1);

  const { publishes } = recorded();
  const outcomes = publishes.flatMap(({ deliveries }) => deliveries.map(({ outcome }) => outcome));
  expect(calls).toBe(10_006);
  expect(new Set(outcomes)).toEqual(new Set(['ok']));
  expect(outcomes).toHaveLength(10_001);
  expect(publishes.filter(({ droppedDeliveries }) => droppedDeliveries === 1)).toHaveLength(5);
});
