import { QUEUED, SKIPPED } from '../../../trace/wire/protocol.ts';
import { addDelivery } from '../../recorder/delivery.ts';
import { endPublish, type Publish } from '../../recorder/publish.ts';
import type { Stack } from '../../recorder/stack.ts';
import type { Method } from '../adapter.ts';
import { runSubscriber } from '../app-call.ts';
import { toPropertyKey } from './listed-library.ts';
import type { Entry, ListenerLists } from './listener-lists.ts';

type Fields = Record<string, unknown>;

interface DueList {
  readonly key: unknown;
  entries: readonly Entry[];
  /** Whether the library has begun to call it. */
  taken: boolean;
  /** The library's own list, while wrappers stand in its place. */
  stored: unknown;
  /** `stored`, for a listener that gets its list as `this`. */
  own: unknown;
}

/** The listener behind a wrapper, for a library that hands one back to its own `off`. */
export const unwrapped = new WeakMap<object, Method>();

function exchange({ item, field }: Entry, from: unknown, to: unknown): void {
  if (field && (item as Fields)[field] === from) (item as Fields)[field] = to;
}

function wrapperOf(lists: ListenerLists, entry: Entry): Method {
  if (!entry.wrapper) {
    const listener = entry.listener!;
    entry.wrapper = function (...args) {
      return lists.open ? lists.open.deliver(entry, this, args) : listener.apply(this, args);
    };
    unwrapped.set(entry.wrapper, listener);
  }
  return entry.wrapper;
}

/**
 * One publish on a listed library. A list of bare functions is exchanged whole, and put back once the library has
 * taken it, before any listener runs. A record is read only when its turn comes, so its wrapper stays for the whole
 * publish, except while another of the emitter's methods runs.
 */
export class Dispatch {
  readonly name: unknown;
  /** The traced method that began it. */
  readonly layer: Method;
  readonly #lists: ListenerLists;
  readonly #publish: Publish;
  readonly #awaited: boolean;
  /** The publish on the same emitter that it is nested in. */
  readonly #outer: Dispatch | undefined;
  /** The entries that it should reach, by list. */
  readonly #due: DueList[] = [];
  #inListener = false;
  #blind = false;
  #calledAdopted = false;
  /** Those it called before a nested publish, which writes over their `servedIn`. */
  #served: Set<Entry> | undefined;

  constructor(
    lists: ListenerLists,
    publish: Publish,
    name: unknown,
    awaited: boolean,
    layer: Method,
    outer: Dispatch | undefined,
  ) {
    this.#outer = outer;
    this.layer = layer;
    this.#lists = lists;
    this.#publish = publish;
    this.name = name;
    this.#awaited = awaited;
  }

  /** Whether the library has yet to call anyone. */
  get isFresh(): boolean {
    return this.#publish.deliveries === 0;
  }

  /** Its own site, if the library itself makes the other publish as a part of this one, as in propagation. */
  siteFor(lists: ListenerLists, name: unknown): Stack | undefined {
    return !this.#inListener && (lists === this.#lists || name === this.name)
      ? this.#publish.stack
      : undefined;
  }

  /** Makes way for a nested publish, until `arm`. */
  suspend(): void {
    this.disarm();
    for (const { entries } of this.#due) {
      for (const entry of entries) {
        if (entry.servedIn === this.#publish.row[0]) (this.#served ??= new Set()).add(entry);
      }
    }
  }

  /** Puts the wrappers in. */
  arm(): void {
    this.#lists.open = this;
    try {
      if (!this.#inListener) this.#findDue();
      else this.#addLateRecords();
      for (const { entries } of this.#due) {
        for (const entry of entries) {
          const { item, field, listener } = entry;
          if (field && (item as Fields)[field] === listener)
            (item as Fields)[field] = wrapperOf(this.#lists, entry);
        }
      }
    } catch {
      this.#blind = true;
    }
  }

  /** Takes them out. */
  disarm(): void {
    this.#lists.open = undefined;
    this.#putBack();
    for (const { entries } of this.#due) {
      for (const { item, field, listener, wrapper } of entries) {
        if (field && (item as Fields)[field] === wrapper) (item as Fields)[field] = listener;
      }
    }
  }

  deliver(entry: Entry, self: unknown, args: unknown[]): unknown {
    // Reached by a way round the traced methods.
    if (this.#inListener) return entry.listener!.apply(self, args);
    for (const list of this.#due) if (list.key === entry.key) list.taken = true;
    // `listeners[i](data)` makes the list itself `this`, and that must not show the wrappers.
    if (Array.isArray(self) && unwrapped.has(self[0] as object)) self = this.#ownList(entry, self);
    this.#putBack();
    entry.servedIn = this.#publish.row[0];
    this.#inListener = true;
    if (entry.adopted) {
      this.#calledAdopted = true;
      exchange(entry, entry.wrapper, entry.listener);
    }
    try {
      const delivery = addDelivery(this.#publish, entry.subscription, QUEUED);
      return runSubscriber(delivery, entry.listener!, self, args, this.#awaited);
    } finally {
      this.#inListener = false;
      if (entry.adopted) exchange(entry, entry.listener, entry.wrapper);
      if (this.#lists.library.staged) this.arm();
    }
  }

  end(threw: boolean, blind: boolean): void {
    this.disarm();
    const publish = this.#publish;
    for (const { entries } of threw ? this.#due : []) {
      for (const entry of entries) {
        if (entry.subscription && entry.servedIn !== publish.row[0] && !this.#served?.has(entry))
          addDelivery(publish, entry.subscription, SKIPPED);
      }
    }
    try {
      if (this.#calledAdopted) for (const { key } of this.#due) this.#lists.sync(key);
    } catch {
      // The next publish tries again.
    }
    endPublish(publish, blind || this.#blind);
  }

  #ownList({ key }: Entry, wrappers: object[]): unknown {
    return this.#lists.library.callsInPlace
      ? this.#due.find((list) => list.key === key)?.own
      : wrappers.map((wrapper) => unwrapped.get(wrapper));
  }

  #findDue(): void {
    const lists = this.#lists;
    const { library, self } = lists;
    for (const key of this.#routes()) {
      let list = this.#due.find((each) => each.key === key);
      if (list?.taken && !library.rereads?.(key, this.name, this.#awaited)) continue;
      // A library calls a record that it has already picked up, even if that has left the list since.
      if (list?.entries[0]?.field) continue;
      const entries = lists.sync(key);
      if (entries.length === 0) continue;
      if (list) list.entries = entries;
      else this.#due.push((list = { key, entries, taken: false, stored: undefined, own: undefined }));
      if (entries.some((entry) => !entry.listener)) this.#blind = true;
      else if (!entries[0]!.field) {
        const stored = library.get(self, key);
        const wrappers = entries.map((entry) => wrapperOf(lists, entry));
        library.set!(self, key, Array.isArray(stored) ? wrappers : wrappers[0]);
        list.stored = list.own = stored;
      }
    }
  }

  /** Backbone before 1.2 also calls an `all` listener that one of the event's own listeners adds. */
  #addLateRecords(): void {
    const { wildcard } = this.#lists.library;
    const list = this.#due.find(
      ({ key, taken, entries }) =>
        key === wildcard && (!taken || this.name === wildcard) && entries[0]?.field,
    );
    if (list) list.entries = [...new Set([...list.entries, ...this.#lists.sync(wildcard)])];
    if (wildcard && this.#outer) this.#outer.#addLateRecords();
  }

  #routes(): readonly unknown[] {
    const { library, self } = this.#lists;
    if (library.routes) return library.routes(self, this.name);
    const key = library.keyOf ? library.keyOf(self, this.name) : toPropertyKey(this.name);
    return library.wildcard === undefined || library.wildcard === key ? [key] : [key, library.wildcard];
  }

  #putBack(): void {
    const { library, self } = this.#lists;
    for (const list of this.#due) {
      if (list.stored) library.set!(self, list.key, list.stored);
      list.stored = undefined;
    }
  }
}
