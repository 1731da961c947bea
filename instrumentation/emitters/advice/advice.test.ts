import { EventEmitter } from 'node:events';
import { beforeEach, describe, expect, test } from 'vitest';
import { summarize } from '../../../trace/analysis/summary.ts';
import { toText } from '../../../trace/convert/to-text.ts';
import { traced, traceEmitter } from '../../index.ts';
import { recorder } from '../../recorder/recorder.ts';
import { freshRecorder, recorded, spin } from '../../testing/recorded.ts';

freshRecorder();
beforeEach(() => void (recorder.settings.advice = []));

const advice = () => recorded().contexts[0].advice ?? [];

class Bus {
  lists = {};
  on(name, listener) {
    (this.lists[name] ??= []).push({ listener });
  }
  emit(name) {
    for (const { listener } of this.lists[name] ?? []) listener();
  }
}

function emitOften(bus, name) {
  for (let count = 0; count < 30; count++) bus.emit(name);
}

describe('tracing that began too late', () => {
  test('is told in the summary with the line to use, at the first publish that proves it', () => {
    class Shop extends Bus {}
    const bus = new Shop();
    bus.on('saved', () => {});
    traceEmitter(bus).emit('saved');
    expect(toText(summarize(recorded()))).toMatch(
      /May be incomplete: .*Shop probably has listeners.*Use traceEmitter\(Shop\.prototype\)/,
    );
  });

  test('is told of a bus that hides its lists, once most publishes are untraced', () => {
    const listeners = [() => {}];
    const bus = {
      on: (_, listener) => listeners.push(listener),
      emit: () => listeners.forEach((each) => each()),
    };
    emitOften(traceEmitter(bus, { name: 'closed' }), 'saved');
    expect(advice()).toEqual([expect.stringMatching(/^closed .*where the bus is made/)]);
  });

  test('is told of an EventTarget whose untraced listeners take time', () => {
    const target = new EventTarget();
    target.addEventListener('saved', () => spin(0.3));
    traceEmitter(target);
    for (let count = 0; count < 12; count++) target.dispatchEvent(new Event('saved'));
    expect(advice()).toEqual([expect.stringContaining('traceEmitter(EventTarget.prototype)')]);
  });

  test('is not told of a bus that was traced in time, however few of its events are heard', () => {
    class Quiet extends Bus {
      options = { log() {} };
    }
    const bus = traceEmitter(new Quiet());
    bus.on('saved', () => {});
    bus.emit('saved');
    emitOften(bus, 'nobody');
    expect(advice()).toEqual([]);
  });
});

describe('a prototype that only inherits its emitter', () => {
  test('is told of its parent, until that is traced', () => {
    class Base {
      on() {}
      emit() {}
    }
    class GameEvents extends Base {}
    traceEmitter(GameEvents.prototype);
    expect(advice()).toEqual([
      expect.stringContaining('traceEmitter(Object.getPrototypeOf(GameEvents.prototype))'),
    ]);
    traceEmitter(Base.prototype);
    expect(advice()).toEqual([]);
  });

  test('is what traced() and an instance are meant to be', () => {
    new (traced(EventEmitter))().emit('x');
    traceEmitter(new EventEmitter()).emit('x');
    expect(advice()).toEqual([]);
  });
});
