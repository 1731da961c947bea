import { ownValue } from '../../capture/own-value.ts';
import { duringUnsubscribe } from '../../recorder/unsubscribing.ts';
import type { Adapter } from '../adapter.ts';
import { asAppCall, duringCall } from '../app-call.ts';
import { dataToken } from '../data-token.ts';
import { LibrarySite } from '../deep-site.ts';
import { busOf } from '../emitter-bus.ts';
import { eventName } from '../event-name.ts';
import { hasMethods, isFunction, isObject, type Method } from '../members.ts';
import { perEmitter } from '../per-emitter.ts';
import type { Tracing } from '../tracing.ts';
import { plainKeys } from '../wrapped/event-keys.ts';
import { unwrap } from '../wrapped/stand-in.ts';
import { WrappedBus } from '../wrapped/wrapped-bus.ts';

const ANY = Symbol();

const isMeta = (name: unknown): boolean =>
  typeof name === 'symbol' && /^listener(Added|Removed)$/.test(name.description ?? '');
const isName = (name: unknown): boolean => /^(string|symbol|number)$/.test(typeof name);

const firstName = ([key]: unknown[]): string | undefined =>
  key !== ANY && isName(key) ? eventName(key) : undefined;

/** Version 2 announces a listener past its own `emit`, so the wrapper is exchanged on arrival. False for other events. */
function unwrapMetaEvent([event]: unknown[]): boolean {
  if (!isObject(event) || !isMeta(ownValue(event, 'name'))) return false;
  const data = ownValue(event, 'data');
  if (!isObject(data) || !('listener' in data)) return false;
  data.listener = unwrap(data.listener);
  return true;
}

class EmitteryBus extends WrappedBus {
  protected override deliver(listener: Method, self: unknown, args: unknown[]): unknown {
    if (unwrapMetaEvent(args)) return listener.apply(self, args);
    return super.deliver(listener, self, args, { awaited: true });
  }
}

const wrappedBusOf = perEmitter((self: object) => new EmitteryBus(busOf(self, 'Emittery'), plainKeys(ANY)));

function emitting(tracing: Tracing, original: Method, { serial }: { serial: boolean }): Method {
  return function method(...args) {
    const self = tracing.emitterOf(this) as { listenerCount(name: unknown): number };
    const wrapped = wrappedBusOf(self);
    const { listeners } = wrapped;
    const [key, data] = args;
    const meta = isMeta(key);
    if (meta && isObject(data) && 'listener' in data) args[1] = { ...data, listener: unwrap(data.listener) };
    const due = listeners.live.under(meta ? [key] : [key, ANY]);
    if (!isName(key) || (meta && due.length === 0) || wrapped.isRepeating(key, method))
      return original.apply(this, args);
    const blind = !meta && self.listenerCount(key) > due.length;
    return wrapped.publish({ key, payload: args.slice(1, 2), due, method, blind }, (publish) => {
      if (!publish) return original.apply(this, args);
      for (const entry of due) {
        const delivery = listeners.expectSurely(entry, publish, dataToken(args[1]));
        if (!serial || !delivery) continue;
        // In series, the first failure ends the publish.
        delivery.onEnd = (state) => {
          if (state !== 'threw' && state !== 'rejected') return;
          for (const { listener } of due) listeners.forget(listener, (each) => each.publish === publish);
        };
      }
      return original.apply(this, args);
    });
  };
}

/** How a method is told its listener and its events. */
interface Form {
  readonly listenerAt: number;
  keysOf(args: unknown[]): unknown[];
}

const NAMED_EVENTS: Form = { listenerAt: 1, keysOf: ([names]) => [names].flat() };
const ANY_EVENT: Form = { listenerAt: 0, keysOf: () => [ANY] };

function subscribing(tracing: Tracing, original: Method, { listenerAt, keysOf }: Form): Method {
  return function method(...args) {
    const listener = unwrap(args[listenerAt]);
    if (!isFunction(listener)) return original.apply(this, args);
    const { listeners } = wrappedBusOf(tracing.emitterOf(this));
    return duringCall({ method, self: this, listener }, (call) => {
      // First, since an aborted signal has it removed at once.
      for (const key of keysOf(args)) {
        if (!isName(key)) break;
        if (!listeners.entriesOf(listener).some((entry) => entry.key === key))
          listeners.add(key, listener, call);
      }
      return original.apply(this, args.with(listenerAt, listeners.wrap(listener)));
    });
  };
}

function unsubscribing(tracing: Tracing, original: Method, { listenerAt, keysOf }: Form): Method {
  return function method(...args) {
    const listener = unwrap(args[listenerAt]);
    if (!isFunction(listener)) return original.apply(this, args);
    const { listeners } = wrappedBusOf(tracing.emitterOf(this));
    return duringCall({ method, self: this, listener: undefined }, () => {
      const keys = keysOf(args);
      // The function that `on` returns calls this one.
      duringUnsubscribe(
        new LibrarySite(method),
        { bus: listeners.bus, event: firstName(keys), listener },
        () => listeners.withdraw(listeners.entriesOf(listener).filter((entry) => keys.includes(entry.key))),
      );
      const stored = keys.map((key) => listeners.knownUnder(key, listener));
      if (new Set(stored).size < 2) return original.apply(this, args.with(listenerAt, stored[0] ?? listener));
      for (const [index, key] of keys.entries()) original.call(this, key, stored[index]);
      return undefined;
    });
  };
}

export const emittery: Adapter = {
  recognises: (target) =>
    hasMethods(target, 'emit', 'emitSerial', 'onAny', 'clearListeners', 'listenerCount'),
  trace(tracing) {
    tracing.patch(['emit'], (original) => emitting(tracing, original, { serial: false }));
    tracing.patch(['emitSerial'], (original) => emitting(tracing, original, { serial: true }));
    tracing.patch(['on'], (original) => subscribing(tracing, original, NAMED_EVENTS));
    tracing.patch(['onAny'], (original) => subscribing(tracing, original, ANY_EVENT));
    tracing.patch(['off'], (original) => unsubscribing(tracing, original, NAMED_EVENTS));
    tracing.patch(['offAny'], (original) => unsubscribing(tracing, original, ANY_EVENT));
    tracing.patch(['once'], (original) => asAppCall(original));
    tracing.patch(
      ['clearListeners'],
      (original) =>
        function method(...args) {
          const { listeners } = wrappedBusOf(tracing.emitterOf(this));
          const keys = [args[0]].flat();
          duringUnsubscribe(method, { bus: listeners.bus, event: firstName(keys), listener: undefined }, () =>
            listeners.withdraw(listeners.live.under(keys.every(isName) ? keys : undefined)),
          );
          return original.apply(this, args);
        },
    );
  },
};
