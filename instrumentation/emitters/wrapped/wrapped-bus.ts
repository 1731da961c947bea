import { addDelivery } from '../../recorder/delivery.ts';
import { endPublish } from '../../recorder/publish.ts';
import type { Bus, Publish, PublishOwner } from '../../recorder/records.ts';
import { type BlindBus, checkLateness } from '../advice/too-late.ts';
import { appCall, runSubscriber } from '../app-call.ts';
import { eventName } from '../event-name.ts';
import type { Method } from '../members.ts';
import { beginNamed } from '../try-publish.ts';
import type { WrappedCountedPublish } from './count-publish.ts';
import type { EventKeys } from './event-keys.ts';
import type { Expected } from './expected-deliveries.ts';
import { findRecent, isPattern } from './late-deliveries.ts';
import type { WrappedEntry } from './live-entries.ts';
import { WrappedListeners } from './wrapped-listeners.ts';

interface PublishCall {
  readonly key: unknown;
  readonly payload: unknown[];
  /** The entries that it should reach. */
  readonly due: readonly WrappedEntry[];
  /** The traced method that was called. */
  readonly method: Method;
  /** The publish may reach listeners that have no wrapper. */
  readonly blind: boolean;
  /** Where to look for such listeners. */
  readonly lateness?: BlindBus;
  readonly owner?: PublishOwner | undefined;
}

/** A publish while the bus's own code runs it. */
interface OpenPublish {
  /** Undefined if it is not recorded. */
  readonly publish: Publish | undefined;
  readonly key: unknown;
  readonly method: Method;
  readonly uncalled: WrappedEntry[];
  /** Set for a library's own publish, which has no record. */
  readonly counted?: WrappedCountedPublish;
}

/** The subscription and the publish that a call of a wrapper belongs to. */
interface Match {
  readonly entry: WrappedEntry | undefined;
  readonly publish: Publish | undefined;
}

/** Of a listener's several subscriptions, the one that its arguments name, or else the newest. */
function entryNamedIn(args: unknown[], entries: readonly WrappedEntry[]): WrappedEntry | undefined {
  const names = args.flatMap((arg) => (typeof arg === 'object' && arg !== null ? eventName(arg) : arg));
  return entries.find(({ key }) => names.includes(key)) ?? entries.at(-1);
}

/**
 * Records the publishes of a bus that keeps its lists to itself, and ties each call of a wrapper to one of them.
 * An adapter whose library calls listeners in a way of its own extends this class.
 */
export class WrappedBus {
  readonly listeners: WrappedListeners;
  /** The publish that the bus's own code is running. It is undefined while a listener runs. */
  #open: OpenPublish | undefined;

  constructor(bus: Bus, keys: EventKeys) {
    this.listeners = new WrappedListeners(bus, keys, (listener) => this.deliver.bind(this, listener));
  }

  /** Whether the bus's own code is running a publish. */
  get isPublishing(): boolean {
    return this.#open !== undefined;
  }

  /** Whether one traced publish method has just been called by another, for the same event. */
  isRepeating(key: unknown, method: Method): boolean {
    const open = this.#open;
    return open !== undefined && open.key === key && open.method !== method;
  }

  /** Records a publish around `run`, which calls the bus. Entries leave `uncalled` as they are called. */
  publish<T>(
    { key, payload, due, method, blind, lateness, owner }: PublishCall,
    run: (publish: Publish | undefined, uncalled: readonly WrappedEntry[]) => T,
  ): T {
    const event = this.listeners.keys.nameOf(key);
    const site = appCall()?.method ?? method;
    const publish = beginNamed(this.listeners.bus, event, payload, site, owner);
    const outer = this.#open;
    const uncalled = [...due];
    this.#open = { publish, key, method, uncalled };
    let threw = true;
    try {
      const result = run(publish, uncalled);
      threw = false;
      return result;
    } finally {
      if (threw && publish && publish.deliveryCount > 0) {
        for (const { subscription } of uncalled) addDelivery(publish, subscription, 'skipped');
      }
      this.#open = outer;
      if (publish) endPublish(publish, blind);
      if (publish && blind) checkLateness(publish, lateness ?? { self: undefined });
    }
  }

  /** Performs a library's own publish. Its listeners' wrappers only note which of them is running. */
  performCounted(counted: WrappedCountedPublish, key: unknown, method: Method): unknown {
    const outer = this.#open;
    this.#open = { publish: undefined, key, method, uncalled: counted.uncalled, counted };
    try {
      return counted.perform();
    } finally {
      this.#open = outer;
    }
  }

  #deliverCounted(
    open: OpenPublish,
    counted: WrappedCountedPublish,
    listener: Method,
    self: unknown,
    args: unknown[],
  ): unknown {
    const entry = this.#takeDue(listener, open);
    if (entry.once) this.listeners.end([entry]);
    this.#open = undefined;
    counted.running = entry.subscription;
    try {
      const result = listener.apply(self, args);
      // It stays set if the listener throws.
      counted.running = undefined;
      return result;
    } finally {
      this.#open = open;
    }
  }

  /** The bus has called a listener's wrapper. */
  protected deliver(
    listener: Method,
    self: unknown,
    args: unknown[],
    options?: { awaited: boolean },
  ): unknown {
    const open = this.#open;
    if (open?.counted) return this.#deliverCounted(open, open.counted, listener, self, args);
    const expected = this.takeExpected(listener, args);
    const { entry, publish } = expected ?? this.#matchUnexpected(listener, args);
    const isSure =
      publish !== undefined || open !== undefined || this.listeners.entriesOf(listener).length === 1;
    if (entry?.once && isSure) this.listeners.end([entry]);
    const ownPublish = entry && !publish && !open ? this.beginUnmatched(entry, args) : undefined;
    const cause = publish ?? ownPublish;
    this.#open = undefined;
    try {
      let delivery = expected?.delivery;
      if (!delivery && cause) delivery = addDelivery(cause, entry?.subscription, 'queued');
      return runSubscriber(delivery, listener, self, args, options);
    } finally {
      this.#open = open;
      if (ownPublish) endPublish(ownPublish, true);
    }
  }

  /** Begins a publish for a call that belongs to none. By default there is no such publish, and the call is not recorded. */
  protected beginUnmatched(_entry: WrappedEntry, _args: unknown[]): Publish | undefined {
    return undefined;
  }

  /** A bus that queues nested publishes delivers them before the outer one returns, so this is asked then too. */
  protected takeExpected(listener: Method, args: unknown[]): Expected | undefined {
    const isDueNow = this.#open?.uncalled.some((entry) => entry.listener === listener);
    if (isDueNow) return undefined;
    return this.listeners.standInOf(listener).expected.take(args, { duringPublish: this.isPublishing });
  }

  #matchUnexpected(listener: Method, args: unknown[]): Match {
    const open = this.#open;
    if (open) return { entry: this.#takeDue(listener, open), publish: open.publish };
    const entries = this.listeners.entriesOf(listener);
    const replayed = findRecent(this.listeners.bus, entries, args);
    return (
      replayed ?? {
        entry: entries.length === 1 ? entries[0] : entryNamedIn(args, entries),
        publish: undefined,
      }
    );
  }

  /** A listener that is not due subscribed under a pattern, or is a duplicate that the bus kept after an unsubscribe. */
  #takeDue(listener: Method, { key, uncalled }: OpenPublish): WrappedEntry {
    const at = uncalled.findIndex((entry) => entry.listener === listener);
    if (at >= 0) {
      const [due] = uncalled.splice(at, 1);
      return due!;
    }
    const entries = this.listeners.entriesOf(listener);
    const fitting = entries.find((entry) => entry.key === key) ?? entries.find(isPattern);
    if (fitting) return fitting;
    const [first] = entries;
    if (first && !this.listeners.standInOf(listener).wasGivenUnder(key)) return first;
    return this.listeners.add(key, listener, undefined);
  }
}
