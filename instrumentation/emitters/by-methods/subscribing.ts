import { appCall, duringCall } from '../app-call.ts';
import { isObject, type Method } from '../members.ts';
import { onRelease } from '../on-release.ts';
import { entriesIn, type Slot } from '../wrapped/live-entries.ts';
import { unwrap } from '../wrapped/stand-in.ts';
import type { WrappedListeners } from '../wrapped/wrapped-listeners.ts';
import type { Patching } from './signature.ts';

/** This closure is made in a scope of its own, so that a handle which the app keeps holds no listener. */
const releasing = (listeners: WrappedListeners, slots: Slot[]) => (): void => listeners.end(entriesIn(slots));

/** False for no result, for the emitter that is returned for chaining, and for an object that was passed in. */
function mayBeHandle(result: unknown, passedIn: unknown[]): boolean {
  if (result === undefined || result === null) return false;
  return !isObject(result) || !passedIn.includes(result);
}

export function tracedSubscribe(
  { tracing, signature, wrappedBusOf }: Patching,
  original: Method,
  { once }: { once: boolean },
): Method {
  return function method(...args) {
    const at = signature.listenerAt(args);
    const self = tracing.emitterOf(this);
    // The outer call, such as a `once` that is built on `on`, has wrapped the listener already.
    if (appCall()?.self === self) return original.apply(this, args);
    const { listeners } = wrappedBusOf(this);
    if (at < 0) {
      if (args.some(isObject)) listeners.hasUntraced = true;
      return original.apply(this, args);
    }
    const listener = unwrap(args[at] as Method);
    return duringCall({ method, self, listener }, (call) => {
      const entries = signature
        .keysOf(args)
        .map((key) => listeners.add(key, listener, call, signature.extraArgsOf(args, at)));
      const end = releasing(
        listeners,
        entries.map(({ slot }) => slot),
      );
      for (const entry of entries) entry.once = once;
      let result;
      let threw = true;
      try {
        result = unwrap(original.apply(this, args.with(at, listeners.wrap(listener))));
        threw = false;
      } finally {
        if (threw) end();
      }
      if (!mayBeHandle(result, [this, self, ...args])) return result;
      const handle = onRelease(result, end);
      for (const entry of entries) listeners.live.setToken(entry, handle);
      return handle;
    });
  };
}
