/** Wraps the functions that take a callback for later. None adds a task, a microtask or a promise. */
import { type Method, patchMethod, type Undo } from '../patch/patch-method.ts';
import { currentOrigin } from '../recorder/origin.ts';
import { bindOrigin, type OriginStorage } from './origin-storage.ts';

/** `catch` and `finally` call `then`. */
export function wrapThen(): Undo {
  const Wrapped = Promise;
  return patchMethod(Wrapped.prototype, 'then', (original) => {
    const wrapper = function (this: unknown, onFulfilled: unknown, onRejected: unknown): unknown {
      // A class that took its place, such as zone.js's, runs the callbacks of many origins from one native `then`.
      const origin = Promise === Wrapped ? currentOrigin() : undefined;
      if (!origin) return original.call(this, onFulfilled, onRejected);
      return original.call(this, bindOrigin(onFulfilled, origin), bindOrigin(onRejected, origin));
    };
    return Object.defineProperty(wrapper, 'name', { value: original.name });
  });
}

/** For a global function whose first argument is the callback. A proxy keeps what fake timers and `promisify` look for. */
export function wrapScheduler(name: string, storage?: OriginStorage): Undo {
  const apply = (original: Method, self: unknown, args: unknown[]): unknown => {
    if (args.length > 0) args[0] = bindOrigin(args[0], currentOrigin(), storage);
    return Reflect.apply(original, self, args);
  };
  return patchMethod(globalThis, name, (original) => new Proxy(original, { apply }));
}
