import mitt from 'mitt';
import { expect, test } from 'vitest';
import { traceEmitter } from '../../index.ts';
import { freshRecorder, recorded } from '../../testing/recorded.ts';
import { testSameBehaviour } from '../testing/differential-suite.ts';

freshRecorder();

testSameBehaviour({
  names: ['a', 'b', Symbol('c'), '*', 1],
  plain: () => mitt(),
  operations: {
    on: (emitter, { name, listener }) => emitter.on(name, listener),
    detachedOn: ({ on }, { name, listener }) => on(name, listener),
    emit: (emitter, { name, data }) => emitter.emit(name, data),
    detachedEmit: ({ emit }, { name }) => emit(name),
    off: ({ off }, { name, listener, choice }) => off(name, choice ? listener : undefined),
    edit({ all }, { name, listener, choice }) {
      if (choice === 0) all.clear();
      else if (choice === 1) all.delete(name);
      else if (choice === 2) all.set(name, [listener]);
      else all.get(name)?.unshift(listener);
    },
    look: ({ all }) => [...all],
  },
});

test('a subscription removed through the map ends at the next publish', () => {
  const { on, emit, all } = traceEmitter(mitt());
  on('cleared', () => {});
  all.clear();
  emit('cleared');
  const { publishes, subscriptions } = recorded();
  expect(publishes[0].deliveries).toEqual([]);
  expect(subscriptions.find(({ event }) => event === 'cleared').unsubscribedAt).toBeDefined();
});
