import type { Subscription } from '../../recorder/records.ts';
import { endSubscription } from '../../recorder/subscription.ts';
import { dataToken } from '../data-token.ts';
import type { Method } from '../members.ts';

export interface WrappedEntry {
  readonly key: unknown;
  readonly listener: Method;
  readonly subscription: Subscription | undefined;
  /** The other arguments that it subscribed with, such as a context, as data tokens. */
  readonly extraArgs: readonly unknown[];
  readonly slot: Slot;
  once?: boolean;
}

/** Stands for an entry without keeping its listener alive. */
export interface Slot {
  readonly key: unknown;
  readonly subscription: Subscription | undefined;
  entry?: WeakRef<WrappedEntry>;
  /** What subscribing returned, as a data token. */
  token?: unknown;
}

type Index = Map<unknown, Set<Slot>>;

function enter(index: Index, key: unknown, slot: Slot): void {
  const siblings = index.get(key) ?? new Set<Slot>();
  siblings.add(slot);
  index.set(key, siblings);
}

function leave(index: Index, key: unknown, slot: Slot): void {
  const siblings = index.get(key);
  siblings?.delete(slot);
  if (siblings?.size === 0) index.delete(key);
}

/** One bus's entries by key. It holds them weakly, since a bus can drop a listener in ways that nobody hears. */
export class LiveEntries {
  readonly #byKey: Index = new Map();
  readonly #byToken: Index = new Map();
  #dropped: FinalizationRegistry<Slot> | undefined;

  add(entry: WrappedEntry): void {
    const { key, slot } = entry;
    slot.entry = new WeakRef(entry);
    enter(this.#byKey, key, slot);
    this.#dropped ??= this.#newRegistry();
    this.#dropped.register(entry, slot, slot);
  }

  /** Does nothing for one that has ended already, as a `once` can while it subscribes. */
  setToken({ slot }: WrappedEntry, token: unknown): void {
    if (!this.#byKey.get(slot.key)?.has(slot)) return;
    slot.token = dataToken(token);
    enter(this.#byToken, slot.token, slot);
  }

  withToken(token: unknown): WrappedEntry[] {
    return entriesIn(this.#byToken.get(dataToken(token)) ?? []);
  }

  end(slot: Slot): void {
    leave(this.#byKey, slot.key, slot);
    leave(this.#byToken, slot.token, slot);
    this.#dropped?.unregister(slot);
    endSubscription(slot.subscription);
  }

  /** The entries under these keys, or under all. */
  under(keys: Iterable<unknown> = this.#byKey.keys()): WrappedEntry[] {
    const entries: WrappedEntry[] = [];
    for (const key of keys) {
      const slots = this.#byKey.get(key);
      if (slots) entriesIn(slots, entries);
    }
    return entries;
  }

  /** The registry is made in a scope of its own, so that its callback holds no entry. */
  #newRegistry(): FinalizationRegistry<Slot> {
    return new FinalizationRegistry((slot) => this.end(slot));
  }
}

/** Appends to `entries` in a loop, since each publish comes here and `flatMap` is many times slower. */
export function entriesIn(slots: Iterable<Slot>, entries: WrappedEntry[] = []): WrappedEntry[] {
  for (const slot of slots) {
    const entry = slot.entry?.deref();
    if (entry) entries.push(entry);
  }
  return entries;
}
