import { QUEUED, SKIPPED } from '../../../trace/wire/protocol.ts';
import { addDelivery } from '../../recorder/delivery.ts';
import { endPublish, type Publish } from '../../recorder/publish.ts';
import type { Method } from '../adapter.ts';
import { runSubscriber } from '../app-call.ts';
import { toPropertyKey } from './listed-library.ts';
import type { Entry, ListenerLists } from './listener-lists.ts';

type Fields = Record<string, unknown>;

/** The listener behind a wrapper, for a library that hands one back to its own `off`. */
export const unwrapped = new WeakMap<object, Method>();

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
  /** The entries that it should reach, by list. */
  readonly #due: { key: unknown; entries: readonly Entry[]; taken: boolean; stored: unknown }[] = [];
  #inListener = false;
  #blind = false;

  constructor(lists: ListenerLists, publish: Publish, name: unknown, awaited: boolean, layer: Method) {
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

  /** Puts the wrappers in. */
  arm(): void {
    this.#lists.open = this;
    try {
      if (!this.#inListener) this.#findDue();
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
    this.#putBack();
    entry.servedIn = this.#publish.row[0];
    this.#inListener = true;
    try {
      const delivery = addDelivery(this.#publish, entry.subscription, QUEUED);
      return runSubscriber(delivery, entry.listener!, self, args, this.#awaited);
    } finally {
      this.#inListener = false;
      if (this.#lists.library.staged) this.arm();
    }
  }

  end(threw: boolean, blind: boolean): void {
    this.disarm();
    const publish = this.#publish;
    for (const { entries } of threw ? this.#due : []) {
      for (const { subscription, servedIn = 0 } of entries) {
        if (subscription && servedIn < publish.row[0]) addDelivery(publish, subscription, SKIPPED);
      }
    }
    endPublish(publish, blind || this.#blind);
  }

  #findDue(): void {
    const lists = this.#lists;
    const { library, self } = lists;
    for (const key of this.#routes()) {
      let list = this.#due.find((each) => each.key === key);
      // A library calls a record that it has already picked up, even if that has left the list since.
      if (list && (list.taken || list.entries[0]?.field)) continue;
      const entries = lists.sync(key);
      if (entries.length === 0) continue;
      if (list) list.entries = entries;
      else this.#due.push((list = { key, entries, taken: false, stored: undefined }));
      if (entries.some((entry) => !entry.listener)) this.#blind = true;
      else if (!entries[0]!.field) {
        const stored = library.get(self, key);
        const wrappers = entries.map((entry) => wrapperOf(lists, entry));
        library.set!(self, key, Array.isArray(stored) ? wrappers : wrappers[0]);
        list.stored = stored;
      }
    }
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
