/** Any other bus, from the names of its methods. */
import { type Adapter, hasMethods, isObject, type Method } from '../adapter.ts';
import { appCall, duringCall, isFunction } from '../app-call.ts';
import { dataToken } from '../data-token.ts';
import { onRelease } from '../on-release.ts';
import { type Methods, toList } from '../trace-options.ts';
import { busOf, isTracedFromBirth, type Tracing } from '../tracing.ts';
import { unwrap, WrappedListeners } from '../wrapped/wrapped-listeners.ts';

/** Usual names of methods that show or compare listeners. */
const INSPECTING = ['listeners', 'rawListeners', 'getListeners', 'listenerCount', 'hasListener', 'contains'];

const known = new WeakMap<object, WrappedListeners>();

/** The roles of one bus's arguments. */
class Signature {
  readonly #tracing: Tracing;
  readonly named: boolean;

  constructor(tracing: Tracing, methods: Methods) {
    this.#tracing = tracing;
    this.named = tracing.named ?? !/^(publish|next)$/.test(toList(methods.publish)[0]!);
  }

  listenersOf(receiver: unknown): WrappedListeners {
    const self = this.#tracing.emitterOf(receiver);
    let listeners = known.get(self);
    if (!listeners) {
      const bus = busOf(self, 'emitter');
      listeners = new WrappedListeners(bus, { wildcard: '*', event: this.named ? undefined : bus.name });
      known.set(self, listeners);
    }
    return listeners;
  }

  keysOf([name]: unknown[]): unknown[] {
    return this.named ? [name].flat() : [''];
  }

  /** A priority may come before it, and a context after. */
  listenerAt(args: unknown[]): number {
    return args.findIndex((arg, at) => at >= +this.named && isFunction(arg));
  }
}

function publishing(tracing: Tracing, signature: Signature, original: Method): Method {
  return function method(...args) {
    const listeners = signature.listenersOf(this);
    const key = signature.named ? args[0] : '';
    if (listeners.isRepeating(key, method)) return original.apply(this, args);
    // A message that is routed by its class or type is its own payload.
    const payload = signature.named && !(isObject(key) && args.length === 1) ? args.slice(1) : args;
    const due = listeners.live(new Set([key, '*']));
    const blind = !isTracedFromBirth(tracing.emitterOf(this));
    return listeners.publish({ key, payload, due, method, blind }, (publish) => {
      const result = original.apply(this, args);
      // Nobody was called, so this bus may be one that delivers later.
      if (publish?.deliveries === 0)
        for (const entry of due) listeners.expect(entry, publish, dataToken(payload[0]), false);
      return result;
    });
  };
}

function subscribing(tracing: Tracing, signature: Signature, original: Method, once: boolean): Method {
  return function method(...args) {
    const at = signature.listenerAt(args);
    const self = tracing.emitterOf(this);
    // The outer call, such as a `once` that is built on `on`, has wrapped the listener already.
    if (at < 0 || appCall()?.self === self) return original.apply(this, args);
    const listeners = signature.listenersOf(this);
    const listener = unwrap(args[at] as Method);
    return duringCall({ method, self, listener }, (call) => {
      const entries = signature
        .keysOf(args)
        .map((key) => listeners.add(key, listener, call, args.slice(at + 1)));
      const end = listeners.end.bind(listeners, entries);
      for (const entry of entries) entry.once = once;
      let result;
      try {
        result = unwrap(original.apply(this, args.with(at, listeners.wrap(listener))));
      } catch (error) {
        end();
        throw error;
      }
      if (result === undefined || result === this || result === self || args.includes(result)) return result;
      const handle = onRelease(result, end);
      for (const entry of entries) entry.marks.push(handle);
      return handle;
    });
  };
}

function unsubscribing(tracing: Tracing, signature: Signature, original: Method): Method {
  return function method(...given) {
    const listeners = signature.listenersOf(this);
    const args = given.map(unwrap);
    const at = args.findLastIndex((arg) => isFunction(arg) && listeners.knownAs(arg) !== arg);
    const listener = args[at] as Method | undefined;
    const keys = signature.named && at !== 0 && args[0] != null ? signature.keysOf(args) : undefined;
    const stored =
      listener && (keys?.length === 1 ? listeners.knownAs(listener, keys[0]) : listeners.knownAs(listener));
    const call = { method, self: tracing.emitterOf(this), listener: undefined };
    const result = unwrap(
      duringCall(call, () =>
        original.apply(this, stored && given[at] === listener ? given.with(at, stored) : given),
      ),
    );

    const isToken = (entry: { marks: unknown[] }): boolean =>
      args.length === 1 && entry.marks.at(-1) === args[0];
    const byToken = listener || args[0] == null ? [] : listeners.live().filter(isToken);
    // Buses differ on duplicates. All are ended, and one that is called again comes back as adopted.
    const marks = args.slice(listener ? at + 1 : +signature.named).filter((arg) => arg != null);
    const named = (listener ? listeners.entriesOf(listener) : listeners.live(keys)).filter(
      (entry) => (!keys || keys.includes(entry.key)) && marks.every((mark) => entry.marks.includes(mark)),
    );
    listeners.end(byToken.length > 0 ? byToken : named);
    return result;
  };
}

function inspecting(signature: Signature, original: Method): Method {
  return function (...args) {
    const listeners = signature.listenersOf(this);
    const result = original.apply(
      this,
      args.map((arg) => (isFunction(arg) ? listeners.knownAs(arg) : arg)),
    );
    return Array.isArray(result) && !appCall() && !listeners.isPublishing ? result.map(unwrap) : result;
  };
}

export const byMethods = (methods: Methods): Adapter => ({
  recognises: (target) => hasMethods(target, toList(methods.publish)[0]!, toList(methods.subscribe)[0]!),
  trace(tracing) {
    const signature = new Signature(tracing, methods);
    tracing.patch(toList(methods.publish), (original) => publishing(tracing, signature, original));
    tracing.patch(toList(methods.once), (original) => subscribing(tracing, signature, original, true));
    tracing.patch(toList(methods.subscribe), (original) => subscribing(tracing, signature, original, false));
    tracing.patch(toList(methods.unsubscribe), (original) => unsubscribing(tracing, signature, original));
    tracing.patch(INSPECTING, (original) => inspecting(signature, original));
  },
});

export const onAndEmit = byMethods({
  publish: 'emit',
  subscribe: ['on', 'addListener', 'addEventListener', 'prependListener'],
  unsubscribe: ['off', 'removeListener', 'removeEventListener', 'removeAllListeners'],
  once: ['once', 'prependOnceListener'],
});

export const publishAndSubscribe = byMethods({
  publish: 'publish',
  subscribe: 'subscribe',
  unsubscribe: 'unsubscribe',
});
