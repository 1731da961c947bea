import EventEmitter from 'eventemitter3';
import { expect, test } from 'vitest';
import { configure, traceEmitter } from '../../../index.ts';
import { freshRecorder, recorded } from '../../../testing/recorded.ts';
import { deliveriesByPublish, liveNames } from '../../testing/read-trace.ts';

freshRecorder();

function first() {}
function second() {}

/** As a scene graph does, so that it can stop between listeners. */
function notify(emitter, name, event) {
  for (const record of [emitter._events[name] ?? []].flat()) {
    if (record.once) emitter.removeListener(name, record.fn, undefined, true);
    record.fn.call(record.context, event);
  }
}

test('the calls down one list are one publish, also with a pooled event', () => {
  const sprite = traceEmitter(new EventEmitter().on('down', first)).on('down', second);
  const event = { x: 1 };
  notify(sprite, 'down', event);
  notify(sprite, 'down', event);
  expect(deliveriesByPublish()).toEqual(['down: first ok, second ok', 'down: first ok, second ok']);
  const { publishes, sites } = recorded();
  expect(publishes[0].payload).toEqual({ x: 1 });
  expect(sites[publishes[0].site].name).toBe('notify');
});

test('a once listener is called once, and its subscription ends', () => {
  const sprite = traceEmitter(new EventEmitter()).once('down', first).on('down', second);
  notify(sprite, 'down');
  notify(sprite, 'down');
  expect(deliveriesByPublish()).toEqual(['down: first ok, second ok', 'down: second ok']);
  expect(liveNames()).toEqual(['second']);
});

test('calls from inside a listener of the same event are recorded', () => {
  const sprite = traceEmitter(new EventEmitter());
  sprite.on('down', function relay(isOuter) {
    if (isOuter) notify(sprite, 'down', false);
  });
  sprite.emit('down', true);
  expect(deliveriesByPublish()).toEqual(['down: relay ok', 'down: relay ok']);
});

test('methods that were bound before tracing still find the app’s functions', () => {
  const sprite = new EventEmitter();
  const [off, listeners] = [sprite.off.bind(sprite), sprite.listeners.bind(sprite)];
  traceEmitter(sprite).on('down', first).on('down', second);
  off('down', first);
  expect(listeners('down')).toEqual([second]);
  expect(sprite.listeners('down')).toEqual([second]);
});

test('while tracing is off, a record gives the listener itself', () => {
  const sprite = traceEmitter(new EventEmitter()).on('down', first);
  configure({ enabled: false });
  expect(sprite._events.down.fn).toBe(first);
});
