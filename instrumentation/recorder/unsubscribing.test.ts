import { EventEmitter } from 'node:events';
import EventEmitter3 from 'eventemitter3';
import mitt from 'mitt';
import { createNanoEvents } from 'nanoevents';
import { expect, test } from 'vitest';
import { fromTrace } from '../../trace/store/from-trace.ts';
import { toTrace } from '../../trace/store/to-trace.ts';
import { TracedEvent, traceEmitter } from '../index.ts';
import { freshRecorder, recorded } from '../testing/recorded.ts';

freshRecorder();

class HomeMade {
  lists = {};
  on(name, listener) {
    (this.lists[name] ??= []).push(listener);
  }
  off(name, listener) {
    this.lists[name] = listener ? this.lists[name].filter((each) => each !== listener) : [];
  }
  emit() {}
}

function endingOf(name) {
  const { subscriptions, sites } = recorded();
  const { endedBy, unsubscribeSite, unsubscribedAt } = subscriptions.findLast((each) =>
    each.name.endsWith(name),
  );
  return { isEnded: unsubscribedAt !== undefined, endedBy, site: sites[unsubscribeSite]?.name };
}

function failures() {
  const { failedUnsubscribes = [], sites } = recorded();
  return failedUnsubscribes.map(
    ({ event, site, lookAlike }) => `${event} ${sites[site].name} ${lookAlike?.likeness}`,
  );
}

test.each([
  ['EventEmitter', () => new EventEmitter(), 'on', 'off'],
  ['eventemitter3', () => new EventEmitter3(), 'on', 'off'],
  ['mitt', mitt, 'on', 'off'],
  ['a home-made bus', () => new HomeMade(), 'on', 'off'],
  ['EventTarget', () => new EventTarget(), 'addEventListener', 'removeEventListener'],
])('%s: an unsubscribe has its site, and one that removes nothing has its look-alike', (_, make, on, off) => {
  const bus = traceEmitter(make());
  function render() {}
  const close = (listener) => void bus[off]('change', listener);
  bus[on]('change', render);
  close(render.bind(null));
  close(function other() {});
  expect(endingOf('render').isEnded).toBe(false);
  close(render);
  expect(endingOf('render')).toEqual({ isEnded: true, endedBy: 'listener', site: 'close' });
  expect(failures()).toEqual(['change close name', 'change close undefined']);
  expect(toTrace(fromTrace(recorded())).failedUnsubscribes).toEqual(recorded().failedUnsubscribes);
});

test('it is told whether a call asked for one event or the whole bus, and a once ends by no call', () => {
  const bus = traceEmitter(new EventEmitter());
  bus
    .on('a', function first() {})
    .on('b', function second() {})
    .once('c', function third() {});
  bus.emit('c');
  bus.removeAllListeners('a');
  bus.removeAllListeners();
  expect(['first', 'second', 'third'].map((name) => endingOf(name).endedBy)).toEqual([
    'event',
    'bus',
    undefined,
  ]);
  expect(failures()).toEqual([]);
});

test('the same function with another context or phase is a look-alike', () => {
  function render() {}
  const emitter = traceEmitter(new EventEmitter3()).on('change', render, {});
  const target = traceEmitter(new EventTarget());
  target.addEventListener('scroll', render, { capture: true });
  (function close() {
    emitter.off('change', render, {});
    target.removeEventListener('scroll', render);
  })();
  expect(failures()).toEqual(['change close function', 'scroll close function']);
});

test('a token and a returned function have the site that used them, and using one again is no failure', () => {
  const token = new TracedEvent().subscribe(function byToken() {});
  const stop = traceEmitter(createNanoEvents()).on('change', function byFunction() {});
  function close() {
    token.dispose();
    stop();
  }
  close();
  close();
  expect([endingOf('byToken').site, endingOf('byFunction').site]).toEqual(['close', 'close']);
  expect(failures()).toEqual([]);
});

test('a subscription knows the run of the subscriber that made it', () => {
  const bus = traceEmitter(new EventEmitter());
  bus.on('connect', () => bus.on('news', function show() {}));
  bus.emit('connect');
  bus.emit('connect');
  const [first, second] = recorded().subscriptions.filter(({ event }) => event === 'news');
  expect([first.occasion.name, second.occasion.name]).toEqual(['connect', 'connect']);
  expect(first.occasion.serial).not.toBe(second.occasion.serial);
});
