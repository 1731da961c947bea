import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import * as on from './index.ts';
import * as off from './off.ts';
import { freshRecorder, recorded } from './testing/recorded.ts';

freshRecorder();

test('has every name of the main entry', () => {
  expect(new Set(Object.keys(off))).toEqual(new Set(Object.keys(on)));
});

test('delivers events, leaves emitters as they are, and records nothing', () => {
  const received = [];
  const event = new off.EventAggregator().getEvent(class extends off.TracedEvent<number> {});
  event.subscribe((payload) => received.push(payload));
  event.publish(1);
  const emitter = new EventEmitter();
  expect(received).toEqual([1]);
  expect(off.traced(EventEmitter)).toBe(EventEmitter);
  expect(off.traceEmitter(emitter)).toBe(emitter);
  emitter.emit('saved');
  expect(recorded().publishes).toEqual([]);
});
