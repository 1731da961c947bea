/** One call by the app can become several inside a library, as `once` calls `on`. The outermost is the site. */
import type { Delivery, Listener } from '../recorder/delivery.ts';
import { runDelivery } from '../recorder/delivery.ts';
import type { Method } from './adapter.ts';

export interface AppCall {
  readonly method: Method;
  readonly self: unknown;
  /** The function that the app passed, which the library may have wrapped since. */
  readonly listener: object | undefined;
}

let current: AppCall | undefined;

export const appCall = (): AppCall | undefined => current;

export function duringCall<T>(call: AppCall, run: (outermost: AppCall) => T): T {
  const outer = current;
  try {
    return run((current ??= call));
  } finally {
    current = outer;
  }
}

/** Runs a subscriber. What it calls is the app's own doing again. */
export function runSubscriber(
  delivery: Delivery | undefined,
  listener: Listener,
  self: unknown,
  args: readonly unknown[],
  awaited?: boolean,
): unknown {
  const outer = current;
  current = undefined;
  try {
    return runDelivery(delivery, listener, self, args, awaited);
  } finally {
    current = outer;
  }
}

export const isFunction = (value: unknown): value is Method => typeof value === 'function';

/** For a method that only calls other traced ones. `at` is its listener's place among the arguments. */
export const asAppCall = (original: Method, at = -1): Method =>
  function method(...args) {
    const listener = isFunction(args[at]) ? args[at] : undefined;
    return duringCall({ method, self: this, listener }, () => original.apply(this, args));
  };
