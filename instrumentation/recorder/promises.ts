import { ownValue, prototypeOf } from '../capture/own-value.ts';

/**
 * Only a plain promise, of any realm. Calling `then` on another thenable can start work, as it does for a lazy
 * query, and a promise with methods of its own, such as `cancel`, cannot be replaced.
 */
export function isPlainPromise(value: unknown): value is Promise<unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = prototypeOf(value);
  if (!prototype || ownValue(prototype, Symbol.toStringTag) !== 'Promise') return false;
  return Object.keys(value).length === 0;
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
