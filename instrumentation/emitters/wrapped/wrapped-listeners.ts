import { FLAG_ADOPTED, FLAG_WILDCARD, QUEUED, SKIPPED } from '../../../trace/wire/protocol.ts';
import type { Bus } from '../../recorder/bus.ts';
import { addDelivery, type Delivery, finishDelivery } from '../../recorder/delivery.ts';
import { beginPublish, endPublish, type Publish } from '../../recorder/publish.ts';
import { isCaptured } from '../../recorder/settings.ts';
import { NO_STACK } from '../../recorder/stack.ts';
import { beginSubscription } from '../../recorder/subscription.ts';
import { isObject, type Method } from '../adapter.ts';
import { type AppCall, appCall, runSubscriber } from '../app-call.ts';
import { dataToken } from '../data-token.ts';
import { eventName } from '../event-name.ts';
import { findRecent, isPattern, payloadsIn } from './late-deliveries.ts';
import { type Entry, LiveEntries } from './live-entries.ts';

/** A delivery that the bus will make later. */
export interface Expected {
  readonly entry: Entry;
  readonly publish: Publish;
  readonly data: unknown;
  readonly delivery: Delivery | undefined;
}

interface Wrapped {
  readonly wrapper: Method;
  /** The data token of every key that the wrapper was given to the bus under, up to `MAX_KEYS`. */
  readonly keys: Set<unknown>;
  readonly entries: Set<Entry>;
  expected: Expected[];
}

export interface Habits {
  /** The key of listeners that get every event. */
  readonly wildcard: unknown;
  /** A key such as `user.*` may stand for several events. */
  readonly patterns?: boolean;
  /** The bus handles a promise that a listener returns. */
  readonly awaited?: boolean;
  /** The one event of a bus that has no names. */
  readonly event?: string | undefined;
  /** Sees each call's arguments first. True if the call is the bus's own affair, and no delivery of a publish. */
  intercepts?(args: unknown[]): boolean;
  /** Called before a deferred delivery runs. */
  onDeferred?(expected: Expected): void;
}

const MAX_EXPECTED = 10_000;
const MAX_KEYS = 1000;
const originals = new WeakMap<object, Method>();

/** The app's function, if this is the wrapper of one. */
export const unwrap = <T>(value: T): T | Method => (isObject(value) && originals.get(value)) || value;

const isAlike = (a: Entry, b: Entry): boolean =>
  a.key === b.key &&
  a.once === b.once &&
  a.marks.length === b.marks.length &&
  a.marks.every((mark, at) => mark === b.marks[at]);

/**
 * The listeners of a bus that keeps its lists to itself. It is given one wrapper for each listener, always the same
 * one, so that its own rules of identity still hold.
 */
export class WrappedListeners {
  readonly bus: Bus;
  /** Something subscribed that could not be wrapped. */
  hasUntraced = false;
  readonly #habits: Habits;
  readonly #live = new LiveEntries();
  readonly #byListener = new WeakMap<Method, Wrapped>();
  #open: { publish: Publish | undefined; key: unknown; method: Method; due: Entry[] } | undefined;

  constructor(bus: Bus, habits: Habits) {
    this.bus = bus;
    this.#habits = habits;
  }

  nameOf(key: unknown): string {
    return this.#habits.event ?? (key === this.#habits.wildcard ? '*' : eventName(key));
  }

  /** The live entries under these keys, or under all. */
  live(keys?: Iterable<unknown>): Entry[] {
    return this.#live.under(keys);
  }

  setToken(entry: Entry, token: unknown): void {
    this.#live.setToken(entry, token);
  }

  withToken(token: unknown): Entry[] {
    return this.#live.withToken(token);
  }

  entriesOf(listener: Method): Entry[] {
    return [...(this.#byListener.get(listener)?.entries ?? [])];
  }

  /** What to give the bus in place of `listener`. */
  wrap(listener: Method): Method {
    return this.#wrapped(listener).wrapper;
  }

  /** What the bus knows `listener` as: itself, if it subscribed before tracing began. Without a key, under any. */
  knownAs(listener: Method, ...key: [unknown] | []): Method {
    const wrapped = this.#byListener.get(listener);
    if (!wrapped) return listener;
    const { keys, wrapper } = wrapped;
    return key.length === 0 || keys.size >= MAX_KEYS || keys.has(dataToken(key[0])) ? wrapper : listener;
  }

  /** Without `call`, it counts as adopted. */
  add(key: unknown, listener: Method, call: AppCall | undefined, marks: unknown[] = []): Entry {
    const event = this.nameOf(key);
    const subscription = beginSubscription(
      this.bus,
      event,
      call?.listener ?? listener,
      call?.method ?? NO_STACK,
      {
        flags:
          (call ? 0 : FLAG_ADOPTED) |
          (event === '*' || (this.#habits.patterns && isPattern({ key })) ? FLAG_WILDCARD : 0),
        context: marks.find(isObject),
      },
    );
    const entry = { key, listener, subscription, marks: marks.map(dataToken), slot: { key, subscription } };
    const wrapped = this.#wrapped(listener);
    if (wrapped.keys.size < MAX_KEYS) wrapped.keys.add(dataToken(key));
    wrapped.entries.add(entry);
    this.#live.add(entry);
    return entry;
  }

  end(entries: readonly Entry[]): void {
    for (const entry of entries) {
      this.#wrapped(entry.listener).entries.delete(entry);
      this.#live.end(entry.slot);
    }
  }

  /** A bus that called a listener for one of two like entries holds it once, as a Set does. */
  mergeTwins(uncalled: readonly Entry[]): void {
    for (const entry of uncalled) {
      const twin = this.entriesOf(entry.listener).find(
        (each) => isAlike(each, entry) && !uncalled.includes(each),
      );
      if (!twin) continue;
      this.end([entry]);
      entry.slot.entry = twin.slot.entry;
    }
  }

  /** Ends entries on a bus that does not call a listener which was removed before its turn. */
  withdraw(entries: readonly Entry[]): void {
    this.end(entries);
    for (const entry of entries) this.forget(entry.listener, (expected) => expected.entry === entry);
  }

  /** Gives up on those of a listener's later deliveries that pass `test`. */
  forget(listener: Method, test: (expected: Expected) => boolean): void {
    const wrapped = this.#wrapped(listener);
    for (const { delivery } of wrapped.expected.filter(test)) if (delivery) finishDelivery(delivery, SKIPPED);
    wrapped.expected = wrapped.expected.filter((each) => !test(each));
  }

  /** `queued` says that the delivery is sure to come, so it shows as pending until then. */
  expect(entry: Entry, publish: Publish, token: unknown, queued: boolean): Expected {
    const { expected } = this.#wrapped(entry.listener);
    const delivery = queued ? addDelivery(publish, entry.subscription, QUEUED) : undefined;
    if (expected.push({ entry, publish, data: token, delivery }) > MAX_EXPECTED) expected.shift();
    return expected.at(-1)!;
  }

  /** Records a publish around `run`, which calls the bus. `due` are the entries that it should reach. */
  publish<T>(
    {
      key,
      payload,
      due,
      method,
      blind,
    }: { key: unknown; payload: unknown[]; due: Entry[]; method: Method; blind: boolean },
    run: (publish: Publish | undefined, uncalled: readonly Entry[]) => T,
  ): T {
    const event = this.nameOf(key);
    const publish = isCaptured(event)
      ? beginPublish(this.bus, event, payload, appCall()?.method ?? method)
      : undefined;
    const outer = this.#open;
    const open = (this.#open = { publish, key, method, due: [...due] });
    try {
      return run(publish, open.due);
    } catch (error) {
      if (publish?.deliveries)
        for (const { subscription } of open.due) addDelivery(publish, subscription, SKIPPED);
      throw error;
    } finally {
      this.#open = outer;
      if (publish) endPublish(publish, blind);
    }
  }

  /** Whether one traced publish method has just been called by another, for the same event. */
  isRepeating(key: unknown, method: Method): boolean {
    return !!this.#open && this.#open.key === key && this.#open.method !== method;
  }

  /** Whether the bus's own code is running a publish. */
  get isPublishing(): boolean {
    return !!this.#open;
  }

  #wrapped(listener: Method): Wrapped {
    let wrapped = this.#byListener.get(listener);
    if (!wrapped) {
      // A proxy has the listener's name, length and properties, which some buses read.
      const wrapper: Method = new Proxy(listener, {
        apply: (_, self, args: unknown[]) =>
          this.#deliver(listener, self === wrapper ? listener : self, args),
      });
      originals.set(wrapper, listener);
      this.#byListener.set(
        listener,
        (wrapped = { wrapper, keys: new Set(), entries: new Set(), expected: [] }),
      );
    }
    return wrapped;
  }

  #deliver(listener: Method, self: unknown, args: unknown[]): unknown {
    if (this.#habits.intercepts?.(args)) return listener.apply(self, args);
    const open = this.#open;
    // A bus that queues nested publishes delivers them before the outer one returns.
    const isDue = open?.due.some((entry) => entry.listener === listener);
    const expected = isDue ? undefined : this.#takeExpected(listener, args, !!open);
    const { entry, publish } =
      expected ??
      (open
        ? { entry: this.#takeDue(listener, open), publish: open.publish }
        : this.#replayed(listener, args));
    if (entry?.once) this.end([entry]);
    if (expected) this.#habits.onDeferred?.(expected);
    this.#open = undefined;
    try {
      const delivery = expected?.delivery ?? (publish && addDelivery(publish, entry?.subscription, QUEUED));
      return runSubscriber(delivery, listener, self, args, this.#habits.awaited);
    } finally {
      this.#open = open;
    }
  }

  /** One that is not due is under a pattern, or is a duplicate that the bus kept when its twin was removed. */
  #takeDue(listener: Method, { key, due }: { key: unknown; due: Entry[] }): Entry {
    const at = due.findIndex((entry) => entry.listener === listener);
    if (at >= 0) return due.splice(at, 1)[0]!;
    const entries = this.entriesOf(listener);
    return (
      entries.find((entry) => entry.key === key) ??
      entries.find(isPattern) ??
      (this.#wrapped(listener).keys.has(dataToken(key)) ? undefined : entries[0]) ??
      this.add(key, listener, undefined)
    );
  }

  /** The oldest whose payload is among the arguments. One that is sure to come later is never `nested`. */
  #takeExpected(listener: Method, args: unknown[], nested: boolean): Expected | undefined {
    const { expected } = this.#wrapped(listener);
    if (expected.length === 0 || (nested && expected[0]!.delivery)) return undefined;
    const given = payloadsIn(args);
    const exact = expected.findIndex(({ data }) => data !== undefined && given.includes(data));
    const at = exact < 0 ? expected.findIndex(({ data }) => data === undefined) : exact;
    return at < 0 ? undefined : expected.splice(at, 1)[0];
  }

  /** An initial value has no publish, but it still uses up a `once`. */
  #replayed(listener: Method, args: unknown[]): { entry?: Entry | undefined; publish?: Publish } {
    const entries = this.entriesOf(listener);
    return findRecent(this.bus, entries, args) ?? { entry: entries.length === 1 ? entries[0] : undefined };
  }
}
