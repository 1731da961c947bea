import { REJECTED, THREW } from '../../../trace/wire/protocol.ts';
import { ownValue } from '../../capture/own-value.ts';
import { type Adapter, hasMethods, isObject, type Method } from '../adapter.ts';
import { asAppCall, duringCall, isFunction } from '../app-call.ts';
import { dataToken } from '../data-token.ts';
import { busOf, perEmitter, type Tracing } from '../tracing.ts';
import { unwrap, WrappedListeners } from '../wrapped/wrapped-listeners.ts';

const ANY = Symbol();

const listenersOf = perEmitter(
  (self: object) =>
    new WrappedListeners(busOf(self, 'Emittery'), { wildcard: ANY, awaited: true, intercepts }),
);

const isMeta = (name: unknown): boolean =>
  typeof name === 'symbol' && /^listener(Added|Removed)$/.test(name.description ?? '');
const isName = (name: unknown): boolean => /^(string|symbol|number)$/.test(typeof name);

/** Version 2 announces a listener past its own `emit`, so the wrapper is exchanged on arrival. */
function intercepts([event]: unknown[]): boolean {
  if (!isObject(event) || !isMeta(ownValue(event, 'name'))) return false;
  const data = ownValue(event, 'data');
  if (!isObject(data) || !('listener' in data)) return false;
  data.listener = unwrap(data.listener);
  return true;
}

function emitting(tracing: Tracing, original: Method, serial: boolean): Method {
  return function method(...args) {
    const self = tracing.emitterOf(this) as { listenerCount(name: unknown): number };
    const listeners = listenersOf(self);
    const [key, data] = args;
    const meta = isMeta(key);
    if (meta && isObject(data) && 'listener' in data) args[1] = { ...data, listener: unwrap(data.listener) };
    const due = listeners.live(meta ? [key] : [key, ANY]);
    if (!isName(key) || (meta && due.length === 0) || listeners.isRepeating(key, method))
      return original.apply(this, args);
    const blind = !meta && self.listenerCount(key) > due.length;
    return listeners.publish({ key, payload: args.slice(1, 2), due, method, blind }, (publish) => {
      if (!publish) return original.apply(this, args);
      const expected = due.map((entry) => listeners.expect(entry, publish, dataToken(args[1]), true));
      // In series, the first failure ends the publish.
      for (const { delivery } of serial ? expected : []) {
        if (!delivery) continue;
        delivery.onEnd = (state) => {
          if (state !== THREW && state !== REJECTED) return;
          for (const { listener } of due) listeners.forget(listener, (each) => each.publish === publish);
        };
      }
      return original.apply(this, args);
    });
  };
}

/** `at` is the listener's place among the arguments: after the names, or first for `onAny`. */
function subscribing(tracing: Tracing, original: Method, at: 0 | 1): Method {
  return function method(...args) {
    const listener = unwrap(args[at]);
    if (!isFunction(listener)) return original.apply(this, args);
    const listeners = listenersOf(tracing.emitterOf(this));
    return duringCall({ method, self: this, listener }, (call) => {
      // First, since an aborted signal has it removed at once.
      for (const key of at ? [args[0]].flat() : [ANY]) {
        if (!isName(key)) break;
        if (!listeners.entriesOf(listener).some((entry) => entry.key === key))
          listeners.add(key, listener, call);
      }
      return original.apply(this, args.with(at, listeners.wrap(listener)));
    });
  };
}

function unsubscribing(tracing: Tracing, original: Method, at: 0 | 1): Method {
  return function method(...args) {
    const listener = unwrap(args[at]);
    if (!isFunction(listener)) return original.apply(this, args);
    const listeners = listenersOf(tracing.emitterOf(this));
    return duringCall({ method, self: this, listener: undefined }, () => {
      const keys = at ? [args[0]].flat() : [ANY];
      listeners.withdraw(listeners.entriesOf(listener).filter((entry) => keys.includes(entry.key)));
      const stored = keys.map((key) => listeners.knownAs(listener, key));
      if (new Set(stored).size < 2) return original.apply(this, args.with(at, stored[0] ?? listener));
      return keys.forEach((key, index) => original.call(this, key, stored[index]));
    });
  };
}

export const emittery: Adapter = {
  recognises: (target) =>
    hasMethods(target, 'emit', 'emitSerial', 'onAny', 'clearListeners', 'listenerCount'),
  trace(tracing) {
    tracing.patch(['emit'], (original) => emitting(tracing, original, false));
    tracing.patch(['emitSerial'], (original) => emitting(tracing, original, true));
    tracing.patch(['on'], (original) => subscribing(tracing, original, 1));
    tracing.patch(['onAny'], (original) => subscribing(tracing, original, 0));
    tracing.patch(['off'], (original) => unsubscribing(tracing, original, 1));
    tracing.patch(['offAny'], (original) => unsubscribing(tracing, original, 0));
    tracing.patch(['once'], (original) => asAppCall(original));
    tracing.patch(
      ['clearListeners'],
      (original) =>
        function (...args) {
          const listeners = listenersOf(tracing.emitterOf(this));
          const keys = [args[0]].flat();
          listeners.withdraw(listeners.live(keys.every(isName) ? keys : undefined));
          return original.apply(this, args);
        },
    );
  },
};
