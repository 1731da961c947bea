import { recorder } from '../../recorder/recorder.ts';
import type { Bus, Subscription } from '../../recorder/records.ts';
import type { StackNode } from '../../recorder/stacks/stack-node.ts';
import { beginSubscription, endSubscription, type SubscriptionDetails } from '../../recorder/subscription.ts';
import { siteToRecord, stackAt } from '../../recorder/take-stack.ts';
import { eventName } from '../event-name.ts';
import { handlerBehind } from '../handlers/index.ts';
import { keepingFrame } from '../keep-frame.ts';
import { definitionsOf, isFunction, type Method } from '../members.ts';
import { isLeftOut } from './native-events.ts';
import { callListener, deliverEvent, isDispatchRecorded, type Registration } from './event-dispatch.ts';
import { quirks } from './quirks.ts';
import { noteListener } from './unreached.ts';

/** What makes two listeners on one target the same to the platform. */
export interface Key {
  readonly listener: object;
  readonly type: string;
  readonly capture: boolean;
}

interface Entry extends Registration {
  subscription: Subscription | undefined;
  /** Of the handler that its subscription stands for, if the listener is a framework's wrapper. */
  definition?: StackNode | undefined;
  /** Begins the subscription of a listener that waits for the browser, once the app dispatches to it. */
  beginRecording?: (() => void) | undefined;
  signal?: AbortSignal;
  onAbort?: () => void;
}

type Slots = Map<string, Entry>;

const slotOf = ({ type, capture }: Key): string => `${capture} ${type}`;

/** The app's listener for each wrapper. The tracer's own listeners stand for themselves. */
const unwrapped = new WeakMap<object, object>();

export const isTracersListener = (listener: object): boolean => unwrapped.has(listener);

/** The app's listener if this is its wrapper, and else itself. */
export const appListenerOf = (listener: object): object => unwrapped.get(listener) ?? listener;

/** Past any tracing of the signal itself. One from jsdom beside Node's classes, or the reverse, has only its own. */
const methodsFor = (signal: AbortSignal | undefined): EventTarget | undefined =>
  signal instanceof EventTarget ? EventTarget.prototype : signal;

function end(slots: Slots | undefined, slot: string): void {
  const entry = slots?.get(slot);
  slots?.delete(slot);
  try {
    endSubscription(entry?.subscription);
  } catch {
    // It stays in the trace as live.
  }
  if (entry?.onAbort)
    methodsFor(entry.signal)?.removeEventListener.call(entry.signal, 'abort', entry.onAbort);
}

/** A function of its own, so that the signal keeps neither the target nor the listener alive. */
function endOnAbort(signal: AbortSignal, slots: WeakRef<Slots>, slot: string, subscription?: Subscription) {
  const onAbort = (): void => {
    if (!signal.aborted) return;
    endSubscription(subscription);
    end(slots.deref(), slot);
  };
  unwrapped.set(onAbort, onAbort);
  methodsFor(signal)?.addEventListener.call(signal, 'abort', onAbort);
  return { signal, onAbort };
}

function subscribe(
  entry: Entry,
  { type, capture }: Key,
  target: object,
  handler: (SubscriptionDetails & { subscriber: object }) | undefined,
  site?: Method,
): void {
  const { subscriber, ...details } = handler ?? ownHandler(entry.listener);
  entry.subscription = beginSubscription(entry.bus, eventName(type), subscriber, site, details);
  entry.definition = handler?.definition;
  if (entry.subscription) noteListener(target, entry.subscription, capture);
}

/** Keeps the site and time of a listener for the browser's events, in case the app dispatches one of that name. */
function subscribeLater(
  entry: Entry,
  key: Key,
  target: object,
  options: AddEventListenerOptions,
  site: Method,
): void {
  const { bus, listener } = entry;
  const { type, capture } = key;
  const time = recorder.clock.now();
  const event = eventName(type);
  const takeStack = () => stackAt(siteToRecord(site), bus, event);
  const ofLibrary = recorder.ownership?.subscribeBegins(listener, event, takeStack);
  const earlier = { time, ...(ofLibrary ?? { stack: takeStack(), isAssumed: false }) };
  entry.beginRecording = () => {
    entry.beginRecording = undefined;
    const handler = handlerBehind(listener, { target, type, capture, options });
    subscribe(entry, key, target, { ...(handler ?? ownHandler(listener)), earlier });
  };
}

function ownHandler(listener: object): { subscriber: object; context?: object } {
  if (isFunction(listener)) return { subscriber: listener };
  return { subscriber: definitionsOf(listener, 'handleEvent')[0] ?? listener, context: listener };
}

/** A framework changes the handler behind its wrapper without a word to the target. Other code is another subscription. */
function followHandler(entry: Entry, key: Key, target: object): void {
  const { type, capture } = key;
  const handler = handlerBehind(entry.listener, { target, type, capture });
  if (!handler || handler.definition === entry.definition) return;
  endSubscription(entry.subscription);
  subscribe(entry, key, target, handler);
}

/** The listeners that were added to one target while it was traced. */
export class TargetListeners {
  readonly bus: Bus;
  readonly #byListener = new WeakMap<object, Slots>();

  constructor(bus: Bus) {
    this.bus = bus;
  }

  /** Node's `removeAllListeners` empties its lists without calling `removeEventListener`. */
  noteRemovedAll(type: string | undefined): void {
    for (const subscription of this.bus.live) {
      if (type === undefined || subscription.event === eventName(type)) endSubscription(subscription);
    }
  }

  /** What the platform holds for this listener, if it still does. */
  wrapperOf(key: Key): Method | undefined {
    const entry = this.#byListener.get(key.listener)?.get(slotOf(key));
    // A listener is gone before its signal's `abort` listeners run.
    const isGone = entry?.signal?.aborted || entry?.subscription?.unsubscribedAt !== undefined;
    if (!isGone) return entry?.wrapper;
    this.remove(key);
    return undefined;
  }

  isRecorded(key: Key): boolean {
    return this.#byListener.get(key.listener)?.get(slotOf(key))?.subscription !== undefined;
  }

  /** `register` hands the wrapper to the platform. If that throws, nothing is recorded. */
  add<T>(
    key: Key,
    { target, options }: { target: object; options: AddEventListenerOptions },
    site: Method,
    register: (wrapper: Method) => T,
  ): T {
    const { listener, type, capture } = key;
    const { once, signal } = options;
    const slot = slotOf(key);
    const slots = this.#byListener.get(listener) ?? new Map<string, Entry>();
    const waitsForBrowser = isLeftOut(target, type);
    const entry: Entry = {
      bus: this.bus,
      type,
      listener,
      subscription: undefined,
      wrapper: keepingFrame(function wrapper(event) {
        const isRecorded = !waitsForBrowser || isDispatchRecorded(event);
        try {
          if (isRecorded) entry.beginRecording?.();
          if (isRecorded && entry.definition) followHandler(entry, key, this as object);
        } catch {
          // It keeps the earlier handler's name.
        }
        if (once) end(slots, slot);
        return isRecorded ? deliverEvent(entry, this, event) : callListener(entry, this, event);
      }),
    };
    unwrapped.set(entry.wrapper, listener);
    const result = register(entry.wrapper);
    slots.set(slot, entry);
    this.#byListener.set(listener, slots);
    try {
      if (waitsForBrowser) subscribeLater(entry, key, target, options, site);
      else subscribe(entry, key, target, handlerBehind(listener, { target, type, capture, options }), site);
      if (signal && !quirks(target).removesOnAbort)
        Object.assign(entry, endOnAbort(signal, new WeakRef(slots), slot, entry.subscription));
    } catch {
      // The listener is called and can be removed, though unrecorded.
    }
    return result;
  }

  remove(key: Key): void {
    end(this.#byListener.get(key.listener), slotOf(key));
  }
}
