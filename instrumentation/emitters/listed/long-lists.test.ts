import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import { traceEmitter } from '../../index.ts';
import { freshRecorder } from '../../testing/recorded.ts';
import { deliveriesByPublish, liveNames } from '../testing/read-trace.ts';

freshRecorder();

const named = (name) => ({ [name]: () => {} })[name];

function filled() {
  const emitter = traceEmitter(new EventEmitter().setMaxListeners(0));
  const listeners = Array.from({ length: 80 }, (_, at) => named(`listener${at}`));
  for (const listener of listeners) emitter.on('tick', listener);
  return { emitter, listeners };
}

test('a long list is followed through additions at both ends and removals', () => {
  const { emitter, listeners } = filled();
  emitter.prependListener('tick', named('first'));
  emitter.off('tick', listeners[40]);
  emitter.on('tick', named('last'));
  emitter.emit('tick');
  const names = emitter.listeners('tick').map(({ name }) => name);
  expect(liveNames().toSorted()).toEqual(names.toSorted());
  expect(deliveriesByPublish()).toEqual([`tick: ${names.map((name) => `${name} ok`).join(', ')}`]);
});

test('a change in the middle of a long list that tracing did not hear is found by the next publish', () => {
  const { emitter } = filled();
  emitter._events.tick[40] = named('smuggled');
  emitter.on('tick', named('last'));
  emitter.emit('tick');
  expect(deliveriesByPublish()[0]).toContain('listener39 ok, smuggled ok, listener41 ok');
  expect(liveNames()).not.toContain('listener40');
});
