/** Any other bus, from the names of its methods. */
import { classOf } from '../../capture/class-of.ts';
import { type Adapter, hasMethods, isObject, type Method, methodNames } from '../adapter.ts';
import { appCall, duringCall, isFunction } from '../app-call.ts';
import { dataToken } from '../data-token.ts';
import { onRelease, originalHandle } from '../on-release.ts';
import { type Methods, toList } from '../trace-options.ts';
import { busOf, isTracedFromBirth, Tracing } from '../tracing.ts';
import { remember } from '../wrapped/late-deliveries.ts';
import { type Entry, entriesIn, type Slot } from '../wrapped/live-entries.ts';
import { unwrap, WrappedListeners } from '../wrapped/wrapped-listeners.ts';

/** Usual names of methods that show or compare listeners. */
const INSPECTING =
  /^((raw|get)?(listeners|handlers|subscribers)|listenerCount|has(Event)?(Listener|Handler|Subscriber)?|contains|isSubscribed)$/i;
/** Usual names of methods that remove one. Left alone, they would look for a function that the bus does not hold. */
const REMOVING =
  /^(off|un|(un(bind|listen|register|subscribe|watch)|remove|detach|delete|stop)(Event)?(Listener|Handler|Subscriber|Observer|Callback)?)$/;

const known = new WeakMap<object, WrappedListeners>();

/** The roles of one bus's arguments. */
class Signature {
  readonly #tracing: Tracing;
  readonly #methods: Methods;
  readonly named: boolean;

  constructor(tracing: Tracing, methods: Methods, named = tracing.named) {
    this.#tracing = tracing;
    this.#methods = methods;
    this.named = named ?? !/^(publish|next)$/.test(toList(methods.publish)[0]!);
  }

  listenersOf(receiver: unknown): WrappedListeners {
    const self = this.#tracing.emitterOf(receiver);
    let listeners = known.get(self);
    if (!listeners) {
      const bus = busOf(self, 'emitter');
      listeners = new WrappedListeners(bus, {
        wildcard: '*',
        patterns: true,
        event: this.named ? undefined : bus.name,
      });
      known.set(self, listeners);
      // A class's fields are not on the prototype that was traced.
      if (self !== this.#tracing.target) {
        const fields = methodNames(self).filter(
          (name) => Object.getOwnPropertyDescriptor(self, name)?.writable,
        );
        this.patchComparing(new Tracing(self), fields);
      }
    }
    return listeners;
  }

  /** Patches those of `names` that compare listeners. */
  patchComparing(tracing: Tracing, names: readonly string[]): void {
    const signature = new Signature(tracing, this.#methods, this.named);
    const listed = toList(this.#methods.unsubscribe);
    const patch = (test: (name: string) => boolean, replace: (original: Method) => Method): void =>
      tracing.patch(names.filter(test), replace);
    patch(
      (name) => listed.includes(name),
      (original) => unsubscribing(tracing, signature, original, true),
    );
    patch(
      (name) => REMOVING.test(name),
      (original) => unsubscribing(tracing, signature, original, false),
    );
    patch(
      (name) => INSPECTING.test(name),
      (original) => inspecting(signature, original),
    );
  }

  keysOf([name]: unknown[]): unknown[] {
    return this.named ? [name].flat() : [''];
  }

  /** The arguments that are neither the name nor the listener. */
  marksOf(args: unknown[], listenerAt: number): unknown[] {
    return args.filter((_, at) => at >= +this.named && at !== listenerAt);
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
    const blind = listeners.hasUntraced || !isTracedFromBirth(tracing.emitterOf(this));
    return listeners.publish({ key, payload, due, method, blind }, (publish, uncalled) => {
      const result = original.apply(this, args);
      const isAsync = result instanceof Promise;
      if (!isAsync && uncalled.length < due.length) listeners.mergeTwins(uncalled);
      if (!publish) return result;
      const data = dataToken(payload[0]);
      remember(publish, key, data);
      // If nobody was called, this bus may be one that delivers later.
      if (isAsync || publish.deliveries === 0)
        for (const entry of uncalled) listeners.expect(entry, publish, data, false);
      return result;
    });
  };
}

/** Apart, so that a handle which the app keeps holds no listener. */
const releasing = (listeners: WrappedListeners, slots: Slot[]) => (): void => listeners.end(entriesIn(slots));

function subscribing(tracing: Tracing, signature: Signature, original: Method, once: boolean): Method {
  return function method(...args) {
    const at = signature.listenerAt(args);
    const self = tracing.emitterOf(this);
    // The outer call, such as a `once` that is built on `on`, has wrapped the listener already.
    if (appCall()?.self === self) return original.apply(this, args);
    const listeners = signature.listenersOf(this);
    if (at < 0) {
      listeners.hasUntraced ||= args.some(isObject);
      return original.apply(this, args);
    }
    const listener = unwrap(args[at] as Method);
    return duringCall({ method, self, listener }, (call) => {
      const entries = signature
        .keysOf(args)
        .map((key) => listeners.add(key, listener, call, signature.marksOf(args, at)));
      const end = releasing(
        listeners,
        entries.map(({ slot }) => slot),
      );
      for (const entry of entries) entry.once = once;
      let result;
      try {
        result = unwrap(original.apply(this, args.with(at, listeners.wrap(listener))));
      } catch (error) {
        end();
        throw error;
      }
      if (result == null || result === this || result === self || (isObject(result) && args.includes(result)))
        return result;
      const handle = onRelease(result, end);
      for (const entry of entries) listeners.setToken(entry, handle);
      return handle;
    });
  };
}

/** One that is not `listed` may be about something else, as a cart's `remove` is, so only a listener or a token counts. */
function unsubscribing(tracing: Tracing, signature: Signature, original: Method, listed: boolean): Method {
  return function method(...given) {
    const listeners = signature.listenersOf(this);
    const args = given.map(unwrap);
    const at = args.findLastIndex((arg) => isFunction(arg) && listeners.knownAs(arg) !== arg);
    if (at < 0 && !listed && !args.some(isFunction)) return original.apply(this, given);
    const listener = args[at] as Method | undefined;
    const keys = signature.named && at !== 0 && args[0] != null ? signature.keysOf(args) : undefined;
    const passed = given.map(originalHandle);
    if (listener && given[at] === listener)
      passed[at] = keys?.length === 1 ? listeners.knownAs(listener, keys[0]) : listeners.knownAs(listener);
    const call = { method, self: tracing.emitterOf(this), listener: undefined };
    const result = unwrap(duringCall(call, () => original.apply(this, passed)));

    const marks = signature
      .marksOf(args, at)
      .filter((arg) => arg != null)
      .map(dataToken);
    const hasMark = (entry: Entry, mark: unknown): boolean =>
      entry.slot.token === mark || entry.marks.includes(mark);
    // Buses differ on duplicates. All are ended, and one that is called again comes back as adopted.
    const isNamed = (entry: Entry): boolean =>
      (!keys || keys.includes(entry.key)) && marks.every((mark) => hasMark(entry, mark));
    if (listener) listeners.end(listeners.entriesOf(listener).filter(isNamed));
    else if (args.length !== 1) listeners.end(listeners.live(keys).filter(isNamed));
    // A lone argument is a token, or else a name or a context. With no names, an empty one is a token never given.
    else if (args[0] != null || signature.named) {
      let ended = listeners.withToken(args[0]);
      if (ended.length === 0) ended = listeners.live(keys).filter(isNamed);
      if (ended.length === 0 && isObject(args[0]))
        ended = listeners.live().filter((entry) => hasMark(entry, dataToken(args[0])));
      listeners.end(ended);
    }
    return result;
  };
}

/** A copy, if it is an array or a Set with a wrapper in it. */
function withoutWrappers(list: unknown): unknown {
  const isSet = isObject(list) && classOf(list).name === 'Set';
  const items = isSet ? [...(list as Set<unknown>)] : list;
  if (!Array.isArray(items) || items.every((item) => unwrap(item) === item)) return list;
  return isSet ? new Set(items.map(unwrap)) : items.map(unwrap);
}

function inspecting(signature: Signature, original: Method): Method {
  return function (...args) {
    const listeners = signature.listenersOf(this);
    const stored = (arg: Method, at: number): Method =>
      signature.named && at > 0 ? listeners.knownAs(arg, args[0]) : listeners.knownAs(arg);
    const result = original.apply(
      this,
      args.map((arg, at) => originalHandle(isFunction(arg) ? stored(arg, at) : arg)),
    );
    return appCall() || listeners.isPublishing ? result : withoutWrappers(result);
  };
}

export const byMethods = (methods: Methods): Adapter => ({
  recognises: (target) => hasMethods(target, toList(methods.publish)[0]!, toList(methods.subscribe)[0]!),
  trace(tracing) {
    const signature = new Signature(tracing, methods);
    tracing.patch(toList(methods.publish), (original) => publishing(tracing, signature, original));
    tracing.patch(toList(methods.once), (original) => subscribing(tracing, signature, original, true));
    tracing.patch(toList(methods.subscribe), (original) => subscribing(tracing, signature, original, false));
    signature.patchComparing(tracing, [...toList(methods.unsubscribe), ...methodNames(tracing.target)]);
  },
});

export const onAndEmit = byMethods({
  publish: 'emit',
  subscribe: ['on', 'addListener', 'addEventListener', 'prependListener'],
  unsubscribe: ['off', 'removeListener', 'removeEventListener', 'removeAllListeners', 'offAll'],
  once: ['once', 'prependOnceListener'],
});

export const publishAndSubscribe = byMethods({
  publish: 'publish',
  subscribe: 'subscribe',
  unsubscribe: ['unsubscribe', 'unsubscribeAll'],
});
