import { ownValue, prototypeOf } from '../capture/own-value.ts';

/**
 * Only a plain promise, of any realm. Calling `then` on another thenable can start work, as it does for a lazy
 * query, and a promise with methods of its own, such as `cancel`, cannot be replaced.
 */
export function isPlainPromise(value: unknown): value is Promise<unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = prototypeOf(value);
  if (!prototype || !Object.hasOwn(prototype, Symbol.toStringTag)) return false;
  // zone.js's class has a getter for its tag, and keeps its state in keys.
  const isPromise = ownValue(prototype, Symbol.toStringTag) === 'Promise' || prototype === Promise.prototype;
  return isPromise && Object.keys(value).every((key) => key.startsWith('__zone_symbol__'));
}

const standIns = new WeakMap<Promise<unknown>, Promise<unknown>>();

/** Watching a promise marks it as handled, so one stand-in rejects in its place, however often it is returned. */
export function standInFor(promise: Promise<unknown>): Promise<unknown> {
  let standIn = standIns.get(promise);
  if (!standIn) {
    standIn = promise.then();
    standIns.set(promise, standIn);
  }
  return standIn;
}
