import type { Bus } from '../../recorder/records.ts';
import { beginSubscription, endSubscription } from '../../recorder/subscription.ts';
import type { AppCall } from '../app-call.ts';
import { busOf } from '../emitter-bus.ts';
import { eventName } from '../event-name.ts';
import { isObject } from '../members.ts';
import { behindOnce, type ListedEntry, readItem } from './listed-entry.ts';
import { type ListedLibrary, listKeyOf } from './listed-library.ts';

/** The app's call that changed a list. */
export interface Subscribing {
  readonly call: AppCall;
  /** Its listener goes first. */
  readonly atFront: boolean;
}

const NONE: readonly never[] = [];

function asList(stored: unknown): readonly unknown[] {
  if (Array.isArray(stored)) return stored;
  return stored ? [stored] : NONE;
}

/** Not so a map of names, several with spaces between them, or none, which may stand for all. */
export function isOneName(name: unknown): boolean {
  if (!name || isObject(name)) return false;
  return typeof name !== 'string' || !/\s/.test(name);
}

/** The tracer's copy of one emitter's lists. */
export class ListenerLists {
  readonly self: never;
  readonly library: ListedLibrary;
  readonly bus: Bus;
  readonly #lists = new Map<unknown, readonly ListedEntry[]>();

  constructor(self: object, library: ListedLibrary) {
    const { label } = library;
    this.self = self as never;
    this.library = library;
    this.bus = busOf(self, typeof label === 'string' ? label : label(this.self));
    this.#syncAll();
  }

  /** Brings up to date the lists that a call with this name may have changed. */
  syncNamed(name: unknown, subscribing?: Subscribing): void {
    try {
      const key = isOneName(name) ? listKeyOf(this.library, this.self, name) : undefined;
      if (key === undefined) this.#syncAll(subscribing);
      else this.sync(key, subscribing);
    } catch {
      // The next publish tries again.
    }
  }

  /** Brings one list up to date. New listeners are put down to `subscribing`, or else count as adopted. */
  sync(key: unknown, subscribing?: Subscribing): readonly ListedEntry[] {
    const items = asList(this.library.get(this.self, key));
    const known = this.#lists.get(key) ?? NONE;
    const shorter = Math.min(items.length, known.length);
    // `head` items at the start and `tail` at the end are unchanged.
    let head = 0;
    while (head < shorter && known[head]!.item === items[head]) head++;
    if (head === known.length && head === items.length) return known;

    // Among equal listeners, only the library's rules tell which one came or went.
    if (subscribing?.atFront) head = 0;
    else if (items.length < known.length && !this.library.removesNewest) {
      while (head > 0 && known[head - 1]!.item === known[head]!.item) head--;
    }
    let tail = 0;
    while (tail < shorter - head && known.at(-1 - tail)!.item === items.at(-1 - tail)) tail++;
    const leaving = known.slice(head, known.length - tail);
    const middle = items.slice(head, items.length - tail).map((item) => {
      const at = leaving.findIndex((entry) => entry.item === item);
      if (at < 0) return this.#begin(key, item, subscribing?.call);
      const [moved] = leaving.splice(at, 1);
      return moved!;
    });
    for (const entry of leaving) endSubscription(entry.subscription);
    const entries = known.slice(0, head).concat(middle, known.slice(known.length - tail));
    if (entries.length > 0) this.#lists.set(key, entries);
    else this.#lists.delete(key);
    return entries;
  }

  #syncAll(subscribing?: Subscribing): void {
    const keys = new Set([...this.#lists.keys(), ...this.library.keys(this.self)]);
    for (const key of keys) this.sync(key, subscribing);
  }

  #begin(key: unknown, item: unknown, call: AppCall | undefined): ListedEntry {
    const { library } = this;
    const { listener, field, context } = readItem(item);
    const adopted = call === undefined;
    if (!listener) return { key, item, field, listener, subscription: undefined, adopted };

    const given = library.hidesOnce ? call?.listener : undefined;
    const subscriber = given ?? behindOnce(listener);
    const event = eventName(library.nameOf ? library.nameOf(key) : key);
    const isWildcard = library.isWildcard?.(key) ?? (key !== undefined && key === library.wildcard);
    const subscription = beginSubscription(this.bus, event, subscriber, call?.method, {
      adopted,
      wildcard: isWildcard,
      context,
    });
    return { key, item, field, listener, subscription, adopted };
  }
}
