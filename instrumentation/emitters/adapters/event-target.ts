import { QUEUED } from '../../../trace/wire/protocol.ts';
import { classOf, platform } from '../../capture/class-of.ts';
import { ownValue } from '../../capture/own-value.ts';
import type { Bus } from '../../recorder/bus.ts';
import { now } from '../../recorder/clock.ts';
import { addDelivery, type Listener } from '../../recorder/delivery.ts';
import { beginPublish, endPublish, type Publish } from '../../recorder/publish.ts';
import { isCaptured } from '../../recorder/settings.ts';
import { beginSubscription, type Subscription } from '../../recorder/subscription.ts';
import { type Adapter, chainOf, isObject, type Method } from '../adapter.ts';
import { isFunction, runSubscriber } from '../app-call.ts';
import { eventName } from '../event-name.ts';
import { busOf, isTracedFromBirth, perEmitter } from '../tracing.ts';

interface Entry {
  readonly wrapper: Method;
  readonly subscription: Subscription | undefined;
  readonly signal: AbortSignal | undefined;
}

interface State {
  readonly bus: Bus;
  /** By listener, then by type and phase. */
  readonly entries: WeakMap<object, Map<string, Entry>>;
}

/** An event on its way, which may pass several traced targets. */
interface Passage {
  readonly publish: Publish | undefined;
  /** Undefined while a traced `dispatchEvent` is under way, which ends the publish itself. */
  readonly served?: Set<Entry>;
}

const stateOf = perEmitter((self: object): State => ({
  bus: busOf(self, 'EventTarget'),
  entries: new WeakMap(),
}));
const passages = new WeakMap<object, Passage>();
const wrappers = new WeakSet<object>();

/** The tracer talks to the extension through events of its own. */
const isOurs = (type: unknown): boolean => typeof type !== 'string' || type.startsWith('pubscope:');

function typeOf(event: unknown): string | undefined {
  try {
    return platform<string>('Event', 'type', event as object);
  } catch {
    return undefined;
  }
}

function begin({ bus }: State, event: object, site: Method): Publish | undefined {
  const name = eventName(typeOf(event));
  return isCaptured(name) ? beginPublish(bus, name, [event], site) : undefined;
}

const slotOf = (type: unknown, options: unknown): string =>
  `${!!(isObject(options) ? (options as EventListenerOptions).capture : options)} ${String(type)}`;

function remove(state: State, listener: object, slot: string): void {
  const slots = state.entries.get(listener);
  slots?.get(slot)?.subscription?.end();
  slots?.delete(slot);
}

/** An event from the browser or from another target becomes a publish when it first reaches a traced listener. */
function deliver(state: State, entry: Entry, listener: object, self: unknown, event: object): unknown {
  let passage = passages.get(event);
  if (!passage || passage.served?.has(entry)) {
    passages.set(event, (passage = { publish: begin(state, event, entry.wrapper), served: new Set() }));
  } else if (passage.served && passage.publish?.entered) passage.publish.entered = now();
  const { publish, served } = passage;
  served?.add(entry);
  const handler: unknown = isFunction(listener) ? listener : (listener as EventListenerObject).handleEvent;
  try {
    if (!isFunction(handler)) return undefined;
    const delivery = publish && addDelivery(publish, entry.subscription, QUEUED);
    return runSubscriber(delivery, handler as Listener, handler === listener ? self : listener, [event]);
  } finally {
    if (publish && served) endPublish(publish, true);
  }
}

/** A function of its own, so that the signal holds nothing but the subscription. */
function endOnAbort(given: AbortSignal, subscription: Subscription | undefined): AbortSignal {
  // A listener on the app's own signal would count toward Node's limit.
  const signal = AbortSignal.any?.([given]) ?? given;
  EventTarget.prototype.addEventListener.call(signal, 'abort', ours(subscription));
  return signal;
}

function ours(subscription: Subscription | undefined): () => void {
  const end = (): void => subscription?.end();
  wrappers.add(end);
  return end;
}

function subscriberOf(listener: object): object {
  const method = isFunction(listener)
    ? listener
    : chainOf(listener)
        .map((link) => ownValue(link, 'handleEvent'))
        .find(isFunction);
  return method ?? listener;
}

export const eventTarget: Adapter = {
  recognises: (target) =>
    chainOf(target).some(
      (link) => ownValue(link, Symbol.toStringTag) === 'EventTarget' && Object.hasOwn(link, 'dispatchEvent'),
    ),
  trace(tracing) {
    // In a page, a bare `addEventListener(...)` is the window's.
    const selfOf = (receiver: unknown): object => (isObject(receiver) ? receiver : globalThis);

    tracing.patch(
      ['dispatchEvent'],
      (original) =>
        function method(...args) {
          const event = args[0] as Event;
          // An event that is on its way cannot be dispatched, and the platform says so.
          if (
            isOurs(typeOf(event)) ||
            platform('Event', 'eventPhase', event) ||
            (passages.has(event) && !passages.get(event)!.served)
          ) {
            return original.apply(this, args);
          }
          const self = selfOf(this);
          const publish = begin(stateOf(self), event, method);
          passages.set(event, { publish });
          try {
            return original.apply(this, args);
          } finally {
            passages.delete(event);
            // A node's event also reaches its ancestors and its `on…` handlers.
            if (publish) endPublish(publish, !isTracedFromBirth(self) || classOf(self).builtin !== '');
          }
        },
    );

    const removeRaw = Reflect.get(tracing.target, 'removeEventListener') as Method;
    tracing.patch(
      ['addEventListener'],
      (original) =>
        function method(...args) {
          const [type, listener, options] = args;
          if (isOurs(type) || !isObject(listener) || wrappers.has(listener))
            return original.apply(this, args);
          const self = selfOf(this);
          const state = stateOf(self);
          const slot = slotOf(type, options);
          const slots = state.entries.get(listener) ?? new Map<string, Entry>();
          const twin = slots.get(slot);
          if (twin && !twin.signal?.aborted) return original.apply(this, args.with(1, twin.wrapper));

          const { once, signal }: AddEventListenerOptions = isObject(options) ? options : {};
          const wrapper: Method = function (event) {
            if (once) remove(state, listener, slot);
            return deliver(state, entry, listener, this, event as object);
          };
          wrappers.add(wrapper);
          const result = original.apply(this, args.with(1, wrapper));
          // Added before tracing began too, it would now be called twice.
          if (!signal?.aborted && !isTracedFromBirth(self))
            removeRaw.call(this, type, listener, { capture: slot.startsWith('true') });
          const subscription = signal?.aborted
            ? undefined
            : beginSubscription(state.bus, eventName(type), subscriberOf(listener), method, {
                context: isFunction(listener) ? undefined : listener,
              });
          const entry: Entry = { wrapper, subscription, signal: signal && endOnAbort(signal, subscription) };
          state.entries.set(listener, slots.set(slot, entry));
          return result;
        },
    );

    tracing.patch(
      ['removeEventListener'],
      (original) =>
        function (...args) {
          const [type, listener, options] = args;
          if (isOurs(type) || !isObject(listener)) return original.apply(this, args);
          const state = stateOf(selfOf(this));
          // Node reads no bare boolean here.
          const slot = slotOf(type, isObject(options) || globalThis.document ? options : false);
          const entry = state.entries.get(listener)?.get(slot);
          remove(state, listener, slot);
          return original.apply(this, entry ? args.with(1, entry.wrapper) : args);
        },
    );
  },
};
