import { expect } from 'vitest';
import { configure } from '../../index.ts';
import { recorder } from '../../recorder/recorder.ts';

/** All that an app sees of subscribing, publishing, a listener's error and unsubscribing. */
export async function play({ on, emit, off, reportsErrors }, bus) {
  const log = [];
  const first = () => void log.push('first');
  const second = () => void log.push('second');
  const failing = () => {
    throw new Error('from the app');
  };
  const handles = new Map();
  const subscribe = (listener) => () => void handles.set(listener, on(bus, listener));
  const publish = () => emit(bus, { n: 1 });
  const steps = [
    subscribe(first),
    subscribe(second),
    publish,
    () => off(bus, first, handles.get(first)),
    publish,
  ];
  if (!reportsErrors) steps.push(subscribe(failing), publish);
  for (const step of steps) {
    try {
      const result = await step();
      log.push(typeof result === 'object' ? 'an object' : result);
    } catch (error) {
      // The engine's own messages name the class, which is a subclass when traced.
      log.push(error instanceof TypeError ? error.name : error.message);
    }
  }
  return log;
}

/** Every method of the recorder and of its parts, which is what all of its entries are made of. */
const POINTS = ['settings', 'clock', 'stacks', 'draft', 'stream', 'interactions']
  .map((part) => recorder[part])
  .concat(recorder)
  .flatMap((owner) =>
    Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(owner)))
      .filter(([key, { value }]) => key !== 'constructor' && typeof value === 'function')
      .map(([key]) => ({ owner, key })),
  );

/** Plays with a fault in the `nth` call of any of those. `point` is undefined if there were fewer calls. */
async function playWithFault(subject, nth) {
  const bus = await subject.make(true);
  let calls = 0;
  let point;
  for (const { owner, key } of POINTS) {
    const original = owner[key];
    owner[key] = (...args) => {
      calls++;
      if (calls !== nth) return original.apply(owner, args);
      point = `${owner.constructor.name}.${key}`;
      throw new Error('injected');
    };
  }
  try {
    const log = await play(subject, bus);
    return { log, point };
  } finally {
    for (const { owner, key } of POINTS) delete owner[key];
  }
}

/** Plays once for each call that recording makes, with a fault in that call. Lists the points where the app saw it. */
export async function harmfulFaults(subject) {
  const expected = await play(subject, await subject.make(false));
  // Each subject is played hundreds of times, and frames are most of the cost.
  configure({ stackDepth: 1 });
  const harmful = new Set();
  let nth = 1;
  for (; ; nth++) {
    const { log, point } = await playWithFault(subject, nth);
    if (!point) break;
    if (String(log) !== String(expected)) harmful.add(point);
  }
  expect(expected).toContain('second');
  expect(nth).toBeGreaterThan(20);
  return [...harmful];
}
