/** One call by the app can become several inside a library, as `once` calls `on`. The outermost is the site. */
import { type Listener, runDelivery } from '../recorder/delivery.ts';
import type { Delivery } from '../recorder/records.ts';
import { isFunction, type Method } from './members.ts';

export interface AppCall {
  readonly method: Method;
  readonly self: unknown;
  /** The function that the app passed, which the library may have wrapped since. */
  readonly listener: object | undefined;
}

let current: AppCall | undefined;
let delivering: Delivery | undefined;

export const appCall = (): AppCall | undefined => current;

/** That of the innermost call of `runSubscriber`, if it is recorded. */
export const innermostDelivery = (): Delivery | undefined => delivering;

export function duringCall<T>(call: AppCall, run: (outermost: AppCall) => T): T {
  const outer = current;
  current = outer ?? call;
  try {
    return run(current);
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
  options?: { readonly awaited?: boolean | undefined },
): unknown {
  const outer = current;
  const outerDelivery = delivering;
  current = undefined;
  delivering = delivery;
  try {
    return runDelivery(delivery, listener, self, args, options?.awaited);
  } finally {
    delivering = outerDelivery;
    current = outer;
  }
}

/** One call of a traced method. */
export interface MethodCall {
  readonly method: Method;
  readonly self: unknown;
  readonly args: unknown[];
}

/** Makes a replacement for a method from `handle`, which calls the original unchanged through `proceed`. */
export const around =
  (handle: (call: MethodCall, proceed: () => unknown) => unknown) =>
  (original: Method): Method =>
    function method(...args) {
      return handle({ method, self: this, args }, () => original.apply(this, args));
    };

/** For a method that only calls other traced ones. `listenerAt` is its listener's place among the arguments. */
export const asAppCall = (original: Method, { listenerAt }: { listenerAt?: number } = {}): Method =>
  function method(...args) {
    const given = listenerAt === undefined ? undefined : args[listenerAt];
    const listener = isFunction(given) ? given : undefined;
    return duringCall({ method, self: this, listener }, () => original.apply(this, args));
  };
