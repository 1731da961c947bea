import EventEmitter from 'eventemitter3';
import { expect, test } from 'vitest';
import { traceEmitter } from '../index.ts';
import { freshRecorder } from '../testing/recorded.ts';
import { deliveriesByPublish } from './testing/read-trace.ts';

freshRecorder();

class Saved {
  type = 'draft';
}

function busRoutingBy(routeOf) {
  const listeners = new Map();
  return traceEmitter({
    on: (key, listener) => void listeners.set(key, listener),
    emit: (message) => listeners.get(routeOf(message))?.(message),
  });
}

test('an event object is named by its type, and no getter is run for it', () => {
  const bus = busRoutingBy((message) => (message instanceof Saved ? message.type : undefined));
  bus.on('draft', function show() {});
  bus.emit(new Saved());
  let reads = 0;
  bus.emit(Object.defineProperty({}, 'type', { get: () => String(++reads) }));
  expect(deliveriesByPublish()).toEqual(['draft: show ok', '(no name): ']);
  expect(reads).toBe(0);
});

test('a bus that routes by class names the class, whatever the message has for a type', () => {
  const bus = busRoutingBy((message) => message.constructor);
  bus.on(Saved, function show() {});
  bus.emit(new Saved());
  expect(deliveriesByPublish()).toEqual(['Saved: show ok']);
});

test('a missing name says so', () => {
  const bus = traceEmitter(new EventEmitter());
  bus.on(undefined, function show() {});
  bus.emit(undefined);
  expect(deliveriesByPublish()).toEqual(['(no name): show ok']);
});
