import type { Bus } from '../../recorder/bus.ts';
import { beginSubscription, type Subscription } from '../../recorder/subscription.ts';
import { definitionsOf, type Method } from '../adapter.ts';
import { isFunction } from '../app-call.ts';
import { eventName } from '../event-name.ts';
import { deliver, type Registration } from './passage.ts';
import { quirks } from './quirks.ts';

/** What makes two listeners on one target the same to the platform. */
export interface Key {
  readonly listener: object;
  readonly type: string;
  readonly capture: boolean;
}

interface Entry extends Registration {
  subscription: Subscription | undefined;
  signal?: AbortSignal;
  onAbort?: () => void;
}

type Slots = Map<string, Entry>;

const slotOf = ({ type, capture }: Key): string => `${capture} ${type}`;

/** The app's listener for each wrapper. The tracer's own listeners stand for themselves. */
export const unwrapped = new WeakMap<object, object>();

function end(slots: Slots | undefined, slot: string): void {
  const entry = slots?.get(slot);
  slots?.delete(slot);
  entry?.subscription?.end();
  if (entry?.onAbort) EventTarget.prototype.removeEventListener.call(entry.signal, 'abort', entry.onAbort);
}

/** A function of its own, so that the signal keeps neither the target nor the listener alive. */
function endOnAbort(signal: AbortSignal, slots: WeakRef<Slots>, slot: string, subscription?: Subscription) {
  const onAbort = (): void => {
    if (!signal.aborted) return;
    subscription?.end();
    end(slots.deref(), slot);
  };
  unwrapped.set(onAbort, onAbort);
  EventTarget.prototype.addEventListener.call(signal, 'abort', onAbort);
  return { signal, onAbort };
}

/** The listeners that were added to one target while it was traced. */
export class TargetListeners {
  readonly bus: Bus;
  readonly #byListener = new WeakMap<object, Slots>();

  constructor(bus: Bus) {
    this.bus = bus;
  }

  /** What the platform holds for this listener, if it still does. */
  wrapperOf(key: Key): Method | undefined {
    const entry = this.#byListener.get(key.listener)?.get(slotOf(key));
    // A listener is gone before its signal's `abort` listeners run.
    if (!entry?.signal?.aborted) return entry?.wrapper;
    this.remove(key);
    return undefined;
  }

  /** `register` hands the wrapper to the platform. If that throws, nothing is recorded. */
  add<T>(
    key: Key,
    { once, signal }: AddEventListenerOptions,
    site: Method,
    register: (wrapper: Method) => T,
  ): T {
    const { listener, type } = key;
    const slot = slotOf(key);
    const slots = this.#byListener.get(listener) ?? new Map<string, Entry>();
    const entry: Entry = {
      bus: this.bus,
      listener,
      subscription: undefined,
      wrapper(event) {
        if (once) end(slots, slot);
        return deliver(entry, this, event as object);
      },
    };
    unwrapped.set(entry.wrapper, listener);
    const result = register(entry.wrapper);
    const context = isFunction(listener) ? undefined : listener;
    const subscriber = (context && definitionsOf(context, 'handleEvent')[0]) ?? listener;
    entry.subscription = beginSubscription(this.bus, eventName(type), subscriber, site, { context });
    this.#byListener.set(listener, slots.set(slot, entry));
    if (signal && !quirks().removesOnAbort)
      Object.assign(entry, endOnAbort(signal, new WeakRef(slots), slot, entry.subscription));
    return result;
  }

  remove(key: Key): void {
    end(this.#byListener.get(key.listener), slotOf(key));
  }
}
