import { getEventListeners, setMaxListeners } from 'node:events';
import { expect, test } from 'vitest';
import { traced, traceEmitter } from '../../index.ts';
import { collectUntil } from '../../testing/collect.ts';
import { freshRecorder, recorded, spin } from '../../testing/recorded.ts';
import { expectSameBehaviour } from '../testing/differential.ts';

freshRecorder();
setMaxListeners(100);

class Traced extends traced(EventTarget) {}

const names = ['a', 'b'];
const perTarget = new WeakMap();

function extrasOf(target) {
  if (!perTarget.has(target))
    perTarget.set(target, { objects: new Map(), controller: new AbortController() });
  return perTarget.get(target);
}

/** The function itself, or always the same listener object for it. */
function listenerFor(target, { listener, context }) {
  const { objects } = extrasOf(target);
  if (!objects.has(listener)) objects.set(listener, { handleEvent: listener });
  return context ? objects.get(listener) : listener;
}

const OPTIONS = [undefined, true, { capture: true }, { once: true }, { passive: true }, { capture: 1 }];
const dispatch = (target, { name }) => target.dispatchEvent(new Event(name, { cancelable: true }));

const subject = {
  names,
  throws: false,
  plain: () => new EventTarget(),
  count: (target) => names.flatMap((name) => getEventListeners(target, name)).length,
  // Adding a listener again that was there before tracing moves it to the end.
  early: [],
  operations: {
    add: (target, step) =>
      target.addEventListener(step.name, listenerFor(target, step), OPTIONS[step.choice]),
    addPlainly: (target, { name, listener }) => target.addEventListener(name, listener),
    addWithSignal: (target, { name, listener, choice }) =>
      target.addEventListener(name, listener, { once: !choice, signal: extrasOf(target).controller.signal }),
    remove: (target, step) =>
      target.removeEventListener(step.name, listenerFor(target, step), OPTIONS[step.choice]),
    removePlainly: (target, { name, listener }) => target.removeEventListener(name, listener),
    abort(target, { choice }) {
      extrasOf(target).controller.abort();
      if (choice) extrasOf(target).controller = new AbortController();
    },
    dispatch,
    dispatchAgain: dispatch,
    misuse: (target, { name, listener, choice }) =>
      choice % 2 ? target.dispatchEvent(name) : target.addEventListener(name, listener, { signal: name }),
  },
};

test('an instance behaves the same once traced', () =>
  expectSameBehaviour({ ...subject, trace: traceEmitter }));

test('a traced class behaves as its base does', () =>
  expectSameBehaviour({ ...subject, traced: () => new Traced() }));

test('a listener from before tracing is untraced time, and can be removed or added again', () => {
  const target = new EventTarget();
  const spent = [];
  const slow = () => void spent.push(spin(2));
  target.addEventListener('a', slow);
  target.addEventListener('b', slow);
  traceEmitter(target).dispatchEvent(new Event('a'));
  target.removeEventListener('a', slow);
  target.addEventListener('b', slow);
  for (const name of names) target.dispatchEvent(new Event(name));

  expect(spent).toHaveLength(2);
  const { publishes } = recorded();
  expect(publishes.map(({ deliveries }) => deliveries.length)).toEqual([0, 0, 1]);
  expect(publishes[0].untraced).toBeGreaterThanOrEqual(spent[0] - 0.01);
});

test('a traced class has no unseen listeners, and tracing it again records a publish once', () => {
  traceEmitter(new (traced(Traced))()).dispatchEvent(new Event('a'));
  expect(recorded().publishes.map(({ event, untraced }) => [event, untraced])).toEqual([['a', undefined]]);
});

test('a target is collected while its listener and signal live, which ends its subscriptions', async () => {
  const controller = new AbortController();
  const listener = () => {};
  const target = new WeakRef(new Traced());
  target.deref().addEventListener('collected', listener, { signal: controller.signal });
  const subscription = () => recorded().subscriptions.find(({ event }) => event === 'collected');
  expect(subscription().unsubscribedAt).toBeUndefined();
  expect(await collectUntil(() => !target.deref() && !!subscription().unsubscribedAt)).toBe(true);
  expect([controller.signal.aborted, listener.name]).toEqual([false, 'listener']);
});
