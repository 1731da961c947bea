import { dataToken } from '../data-token.ts';
import { isObject, type Method } from '../members.ts';
import { ExpectedDeliveries } from './expected-deliveries.ts';
import type { WrappedEntry } from './live-entries.ts';

const MAX_KEYS = 1000;
const originals = new WeakMap<object, Method>();

/** The app's function, if this is the wrapper of one. */
export function unwrap<T>(value: T): T | Method {
  if (!isObject(value)) return value;
  return originals.get(value) ?? value;
}

/** One listener on one bus: the wrapper that the bus holds in its place, and what is known of its subscriptions. */
export class StandIn {
  readonly wrapper: Method;
  readonly entries = new Set<WrappedEntry>();
  readonly expected = new ExpectedDeliveries();
  /** The data token of every key that the wrapper was given to the bus under, up to `MAX_KEYS`. */
  readonly #keys = new Set<unknown>();

  constructor(listener: Method, deliver: (self: unknown, args: unknown[]) => unknown) {
    // A proxy has the listener's name, length and properties, which some buses read.
    this.wrapper = new Proxy(listener, {
      apply: (_, self, args: unknown[]) => deliver(self === this.wrapper ? listener : self, args),
    });
    originals.set(this.wrapper, listener);
  }

  add(entry: WrappedEntry): void {
    if (this.#keys.size < MAX_KEYS) this.#keys.add(dataToken(entry.key));
    this.entries.add(entry);
  }

  wasGivenUnder(key: unknown): boolean {
    return this.#keys.has(dataToken(key));
  }

  /** Also true once there are too many keys to tell. */
  mayBeHeldUnder(key: unknown): boolean {
    return this.#keys.size >= MAX_KEYS || this.wasGivenUnder(key);
  }
}
