import { createNanoEvents } from 'nanoevents';
import { expect, test } from 'vitest';
import { traceEmitter } from '../../index.ts';
import { freshRecorder, recorded } from '../../testing/recorded.ts';
import { testSameBehaviour } from '../testing/differential-suite.ts';

freshRecorder();

testSameBehaviour({
  names: ['a', 'b', Symbol('c')],
  plain: () => createNanoEvents(),
  operations: {
    on: (emitter, { name, listener, keep }) => keep(emitter.on(name, listener)),
    onAgain: (emitter, { otherName, listener, keep }) => keep(emitter.on(otherName, listener)),
    emit: (emitter, { name, data, choice }) => emitter.emit(name, ...Array(choice).fill(data)),
    unbind: (_, { kept }) => kept?.(),
    clear: (emitter, { name, choice }) => (choice ? delete emitter.events[name] : (emitter.events = {})),
    look: (emitter, { name }) => [emitter.events[name], Object.keys(emitter)],
  },
});

test('an unbind from before tracing works, and its subscription ends at the next publish', () => {
  const emitter = createNanoEvents();
  const unbind = emitter.on('early', () => {});
  traceEmitter(emitter);
  unbind();
  emitter.emit('early');
  const { publishes, subscriptions } = recorded();
  expect(publishes[0].deliveries).toEqual([]);
  expect(subscriptions.find(({ event }) => event === 'early').unsubscribedAt).toBeDefined();
});
