import { addDelivery } from '../../recorder/delivery.ts';
import type { Bus, Delivery, Publish } from '../../recorder/records.ts';
import { beginSubscription } from '../../recorder/subscription.ts';
import type { AppCall } from '../app-call.ts';
import { dataToken } from '../data-token.ts';
import { typeOfMessage } from '../event-name.ts';
import { isObject, type Method } from '../members.ts';
import type { EventKeys } from './event-keys.ts';
import type { Expected } from './expected-deliveries.ts';
import { LiveEntries, type WrappedEntry } from './live-entries.ts';
import { StandIn } from './stand-in.ts';

/** Makes what a listener's wrapper calls. */
type DeliveringTo = (listener: Method) => (self: unknown, args: unknown[]) => unknown;

const isAlike = (a: WrappedEntry, b: WrappedEntry): boolean =>
  a.key === b.key &&
  a.once === b.once &&
  a.extraArgs.length === b.extraArgs.length &&
  a.extraArgs.every((extraArg, at) => extraArg === b.extraArgs[at]);

/**
 * The listeners of a bus that keeps its lists to itself. It is given one wrapper for each listener, always the same
 * one, so that its own rules of identity still hold.
 */
export class WrappedListeners {
  readonly bus: Bus;
  readonly keys: EventKeys;
  readonly live = new LiveEntries();
  /** Something subscribed that could not be wrapped. */
  hasUntraced = false;
  /** Nothing can have subscribed before tracing began. */
  isTracedSinceCreation = false;
  /** The app has had a listener under a pattern, which any publish may reach. */
  hasAppsWildcard = false;
  /** Something subscribed under a class or another object. */
  #routesByObject = false;
  readonly #byListener = new WeakMap<Method, StandIn>();
  readonly #deliveringTo: DeliveringTo;

  constructor(bus: Bus, keys: EventKeys, deliveringTo: DeliveringTo) {
    this.bus = bus;
    this.keys = keys;
    this.#deliveringTo = deliveringTo;
  }

  /** The key that a publish goes by: an event object's `type`, unless this bus is known to go by classes. */
  routeOf(given: unknown): unknown {
    return this.#routesByObject ? given : (typeOfMessage(given) ?? given);
  }

  entriesOf(listener: Method): WrappedEntry[] {
    return [...(this.#byListener.get(listener)?.entries ?? [])];
  }

  /** What to give the bus in place of `listener`. */
  wrap(listener: Method): Method {
    return this.standInOf(listener).wrapper;
  }

  /** What the bus knows `listener` as: itself, if it subscribed before tracing began. */
  knownAs(listener: Method): Method {
    return this.#byListener.get(listener)?.wrapper ?? listener;
  }

  /** The same, under one key. */
  knownUnder(key: unknown, listener: Method): Method {
    const standIn = this.#byListener.get(listener);
    return standIn?.mayBeHeldUnder(key) ? standIn.wrapper : listener;
  }

  /** Without `call`, it counts as adopted. */
  add(key: unknown, listener: Method, call: AppCall | undefined, extraArgs: unknown[] = []): WrappedEntry {
    if (isObject(key)) this.#routesByObject = true;
    const event = this.keys.nameOf(key);
    const subscriber = call?.listener ?? listener;
    const subscription = beginSubscription(this.bus, event, subscriber, call?.method, {
      adopted: call === undefined,
      wildcard: this.keys.isWildcard(key),
      context: extraArgs.find(isObject),
    });
    if (subscription?.wildcard && !subscription.isLibrarys) this.hasAppsWildcard = true;
    const entry = {
      key,
      listener,
      subscription,
      extraArgs: extraArgs.map(dataToken),
      slot: { key, subscription },
    };
    this.standInOf(listener).add(entry);
    this.live.add(entry);
    return entry;
  }

  end(entries: readonly WrappedEntry[]): void {
    for (const entry of entries) {
      this.standInOf(entry.listener).entries.delete(entry);
      this.live.end(entry.slot);
    }
  }

  /** If the bus called a listener for only one of two equal entries, it holds the listener once, as a Set does. */
  mergeDuplicates(uncalled: readonly WrappedEntry[]): void {
    for (const entry of uncalled) {
      const duplicate = this.entriesOf(entry.listener).find(
        (each) => isAlike(each, entry) && !uncalled.includes(each),
      );
      if (!duplicate) continue;
      this.end([entry]);
      entry.slot.entry = duplicate.slot.entry;
    }
  }

  /** Ends entries on a bus that does not call a listener which was removed before its turn. */
  withdraw(entries: readonly WrappedEntry[]): void {
    this.end(entries);
    for (const entry of entries) this.forget(entry.listener, (expected) => expected.entry === entry);
  }

  /** Gives up on those of a listener's later deliveries that pass `test`. */
  forget(listener: Method, test: (expected: Expected) => boolean): void {
    this.standInOf(listener).expected.skip(test);
  }

  /**
   * Notes a call that the bus is sure to make later. It shows as pending until then. If the listener is owed too many
   * to follow another, the publish counts a delivery that was not kept.
   */
  expectSurely(entry: WrappedEntry, publish: Publish, data: unknown): Delivery | undefined {
    const { expected } = this.standInOf(entry.listener);
    const delivery = addDelivery(publish, expected.isFull ? undefined : entry.subscription, 'queued');
    expected.add({ entry, publish, data, delivery });
    return delivery;
  }

  /** Notes a call that the bus may make later. Nothing shows unless it does. */
  expectPerhaps(entry: WrappedEntry, publish: Publish, data: unknown): void {
    this.standInOf(entry.listener).expected.add({ entry, publish, data, delivery: undefined });
  }

  standInOf(listener: Method): StandIn {
    let standIn = this.#byListener.get(listener);
    if (!standIn) {
      standIn = new StandIn(listener, this.#deliveringTo(listener));
      this.#byListener.set(listener, standIn);
    }
    return standIn;
  }
}
