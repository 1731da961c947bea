import EventEmitter from 'eventemitter3';
import { test } from 'vitest';
import { traced, traceEmitter } from '../../index.ts';
import { freshRecorder } from '../../testing/recorded.ts';
import { expectSameBehaviour } from '../testing/differential.ts';

freshRecorder();

const Traced = traced(EventEmitter);

const subject = {
  names: ['a', 'b', Symbol('c')],
  plain: () => new EventEmitter(),
  count: (emitter) => emitter.eventNames().reduce((sum, name) => sum + emitter.listenerCount(name), 0),
  operations: {
    on: (emitter, { name, listener, context }) => emitter.on(name, listener, context),
    addListener: (emitter, { name, listener }) => emitter.addListener(name, listener),
    once: (emitter, { name, listener, context }) => emitter.once(name, listener, context),
    emit: (emitter, { name, data, choice }) => emitter.emit(name, ...Array(choice).fill(data)),
    emitOne: (emitter, { name, data }) => emitter.emit(name, data),
    off: (emitter, { name, listener, context }) => emitter.off(name, listener, context),
    clear: (emitter, { name, choice }) => (choice ? emitter.off(name) : emitter.removeAllListeners()),
    look: (emitter, { name }) => [emitter.listeners(name), emitter.listenerCount(name), emitter.eventNames()],
  },
};

test('an instance behaves the same once traced', () =>
  expectSameBehaviour({ ...subject, trace: traceEmitter }));

test('a traced class behaves as its base does', () =>
  expectSameBehaviour({ ...subject, traced: () => new Traced() }));
