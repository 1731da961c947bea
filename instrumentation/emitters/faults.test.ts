import NodeEmitter from 'node:events';
import Emittery from 'emittery';
import { Subject } from 'rxjs';
import { expect, test } from 'vitest';
import { traced, traceEmitter } from '../index.ts';
import { freshRecorder } from '../testing/recorded.ts';
import { harmfulFaults, play } from './testing/inject-faults.ts';
import { LISTED_LIBRARIES } from './testing/listed-libraries.ts';
import { bundleLibrary, loadLibrary, runLibrary } from './testing/load-library.ts';

freshRecorder();

const listed = LISTED_LIBRARIES.filter(({ catches }) => !catches).map((library) => {
  const { title, path, classIn, create, args = [], on, emit, removers } = library;
  const module = path.startsWith('node:') ? NodeEmitter : loadLibrary(path);
  return {
    title,
    make(trace) {
      if (!classIn) return trace ? traceEmitter(create(module)) : create(module);
      return new (trace ? traced(classIn(module)) : classIn(module))(...args);
    },
    on: (bus, listener) => bus[on]('a', listener),
    emit: (bus, data) => bus[emit]('a', data),
    off: (bus, listener, handle) => removers[0](bus, 'a', listener, handle),
  };
});

const ofClass = (Base) => (trace) => new (trace ? traced(Base) : Base)();
const BY_NAME = {
  on: (bus, listener) => bus.on('a', listener),
  emit: (bus, data) => bus.emit('a', data),
  off: (bus, listener) => bus.off('a', listener),
};

class HomeMade {
  #listeners = new Set();
  on(_, listener) {
    this.#listeners.add(listener);
  }
  off(_, listener) {
    this.#listeners.delete(listener);
  }
  emit(_, data) {
    for (const listener of this.#listeners) listener(data);
  }
}

const PUBSUB = bundleLibrary('pubsub-js');

const SUBJECTS = [
  ...listed,
  {
    ...listed.find(({ title }) => title === 'eventemitter3'),
    title: 'eventemitter3, called directly',
    emit(bus, data) {
      for (const { fn, context } of [bus._events.a ?? []].flat()) fn.call(context, data);
    },
  },
  {
    title: 'EventTarget',
    make: ofClass(EventTarget),
    on: (bus, listener) => bus.addEventListener('a', listener),
    emit: (bus, detail) => bus.dispatchEvent(new CustomEvent('a', { detail })),
    off: (bus, listener) => bus.removeEventListener('a', listener),
    reportsErrors: true,
  },
  { title: 'emittery', make: ofClass(Emittery), ...BY_NAME },
  { title: 'a home-made bus', make: ofClass(HomeMade), ...BY_NAME },
  {
    title: 'pubsub-js',
    make(trace) {
      const pubsub = runLibrary(PUBSUB);
      return trace ? traceEmitter(pubsub) : pubsub;
    },
    on: (bus, listener) => bus.subscribe('a', listener),
    emit: (bus, data) => bus.publishSync('a', data),
    off: (bus, listener) => bus.unsubscribe(listener),
    reportsErrors: true,
  },
  {
    title: 'RxJS',
    make: ofClass(Subject),
    on: (bus, listener) => bus.subscribe(listener),
    emit: (bus, data) => bus.next(data),
    off: (_, __, handle) => handle.unsubscribe(),
    cannotBeFrozen: true,
    reportsErrors: true,
  },
];

test.each(SUBJECTS)(
  '$title: a fault at any point of recording leaves the app’s calls intact',
  async (subject) => {
    expect(await harmfulFaults(subject)).toEqual([]);
  },
);

/** Emitters that work untraced, and refuse what the tracer may ask of them. */
const refuse = () => {
  throw new Error('refused');
};
const RECEIVERS = {
  'hides its prototype': (bus) => new Proxy(bus, { getPrototypeOf: refuse }),
  'hides its properties': (bus) => new Proxy(bus, { ownKeys: refuse, has: refuse }),
  'is sealed': (bus) => Object.seal(bus),
  'is frozen': (bus) => Object.freeze(bus),
  'has a constructor that throws': (bus) => Object.defineProperty(bus, 'constructor', { get: refuse }),
};

test.each(SUBJECTS)(
  '$title: a receiver that refuses the tracer behaves as it does untraced',
  async (subject) => {
    const harmed = [];
    for (const [kind, change] of Object.entries(RECEIVERS)) {
      if (kind === 'is frozen' && subject.cannotBeFrozen) continue;
      const expected = await play(subject, change(subject.make(false)));
      const log = await play(subject, change(subject.make(true)));
      const worksUntraced = expected.includes('second');
      if (worksUntraced && String(log) !== String(expected)) harmed.push(kind);
    }
    expect(harmed.join()).toBe('');
  },
);
