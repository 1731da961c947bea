import type { Origin } from '../recorder/records.ts';

/** Holds the origin of the code that runs now. Whoever swaps one in swaps the outer one back. */
export interface OriginStorage {
  readonly origin: Origin | undefined;
  /** Returns the one that it replaces. */
  swap(origin: Origin | undefined): Origin | undefined;
}

/** Where the engine carries nothing. It is empty between tasks and microtasks, so code that restores no origin has none. */
export const variableStorage = {
  origin: undefined as Origin | undefined,
  swap(origin: Origin | undefined): Origin | undefined {
    const outer = this.origin;
    this.origin = origin;
    return outer;
  },
};

/** Anything but a function is returned as it is, for the platform to evaluate, ignore or refuse. */
export function bindOrigin(
  callback: unknown,
  origin: Origin | undefined,
  storage: OriginStorage = variableStorage,
): unknown {
  if (typeof callback !== 'function') return callback;
  return function (this: unknown, ...args: unknown[]): unknown {
    const outer = storage.swap(origin);
    try {
      return Reflect.apply(callback, this, args);
    } finally {
      storage.swap(outer);
    }
  };
}
