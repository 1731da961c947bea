/** Wraps the functions that take a callback for later. None adds a task, a microtask or a promise. */
import { currentOrigin } from '../recorder/origin.ts';
import { byHand, type Carrier, carrying } from './carrier.ts';

type Scheduler = (this: unknown, ...args: unknown[]) => unknown;
export type Undo = () => void;

/** `catch` and `finally` call `then`. */
export function wrapThen(): Undo {
  const Wrapped = Promise;
  return replace(Wrapped.prototype, 'then', (original) => {
    const wrapper = function (this: unknown, onFulfilled: unknown, onRejected: unknown): unknown {
      // A class that took its place, such as zone.js's, runs the callbacks of many origins from one native `then`.
      const origin = Promise === Wrapped ? currentOrigin() : undefined;
      if (!origin) return original.call(this, onFulfilled, onRejected);
      return original.call(this, carrying(onFulfilled, origin, byHand), carrying(onRejected, origin, byHand));
    };
    return Object.defineProperty(wrapper, 'name', { value: original.name });
  });
}

/** For a global function whose first argument is the callback. A proxy keeps what fake timers and `promisify` look for. */
export function wrapScheduler(name: string, carrier: Carrier): Undo {
  const apply = (original: Scheduler, self: unknown, args: unknown[]): unknown => {
    if (args.length > 0) args[0] = carrying(args[0], currentOrigin(), carrier);
    return Reflect.apply(original, self, args);
  };
  return replace(globalThis, name, (original) => new Proxy(original, { apply }));
}

/** A wrapper that another has since been put around stays, and what it carries is no longer read. */
function replace(owner: object, name: string, wrap: (original: Scheduler) => Scheduler): Undo {
  const original: unknown = Reflect.get(owner, name);
  if (typeof original !== 'function') return () => {};
  const wrapper = wrap(original as Scheduler);
  Reflect.set(owner, name, wrapper);
  return () => {
    if (Reflect.get(owner, name) === wrapper) Reflect.set(owner, name, original);
  };
}
