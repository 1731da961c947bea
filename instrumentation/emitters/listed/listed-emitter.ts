import { endWith, unwatchedBus } from '../../recorder/bus.ts';
import { recorder } from '../../recorder/recorder.ts';
import type { Bus, Subscription } from '../../recorder/records.ts';
import { beginSubscription, endSubscription } from '../../recorder/subscription.ts';
import { withoutProxy } from '../adapters/foreign-wrappers.ts';
import type { AppCall } from '../app-call.ts';
import { busTypeOf, keepLabelled } from '../emitter-bus.ts';
import { eventName } from '../event-name.ts';
import { handlerBehind } from '../handlers/index.ts';
import { isFunction, isObject, type Method } from '../members.ts';
import { privateSlot } from '../private-slot.ts';
import type { ListedEntry, StoredListener } from './listed-entry.ts';
import { hasPlainKeys, type ListedLibrary, listKeyOf } from './listed-library.ts';

/** The app's call that changed a list. */
export interface Subscribing {
  readonly call: AppCall;
  /** The call puts its listener at the front of the list. */
  readonly atFront: boolean;
}

/** What a `Dispatch` offers to the calls that happen while it is under way. */
export interface ActiveDispatch {
  readonly isLibraryRunning: boolean;
  isRepeatedBy(method: Method, name: unknown): boolean;
  insertWrappers(): void;
  removeWrappers(): void;
  suspend(): void;
  addNewRecords(): void;
  deliver(entry: ListedEntry, receiver: unknown, args: unknown[]): unknown;
}

interface KnownList {
  entries: ListedEntry[];
  /** A publish may hold `entries`, so they are copied before they change. */
  isShared: boolean;
}

/** Subscribing to a longer list compares only its ends, or filling it would take quadratic time. A publish compares all. */
const LONG_LIST = 64;

const NONE: readonly never[] = [];

/** The items of any list that are the app's listeners, or may be. */
const appsItems = new WeakSet<object>();

export const isAppsItem = (item: unknown): boolean => appsItems.has(item as object);

export function asList(stored: unknown): readonly unknown[] {
  if (Array.isArray(stored)) return stored;
  return stored ? [stored] : NONE;
}

function seemsToBeginWith(items: readonly unknown[], known: readonly ListedEntry[]): boolean {
  const last = known.length - 1;
  return known.length > LONG_LIST && known[0]!.item === items[0] && known[last]!.item === items[last];
}

/** False for a map of names, for several with spaces between them, and for no name, which may stand for all. */
export function isOneName(name: unknown): boolean {
  if (!name || isObject(name)) return false;
  return typeof name !== 'string' || !/\s/.test(name);
}

/** The tracer's state for one emitter of a listed library, with a copy of its lists. */
export class ListedEmitter {
  readonly self: never;
  readonly library: ListedLibrary;
  readonly bus: Bus;
  /** The publish whose wrappers are in the lists now. */
  dispatch: ActiveDispatch | undefined;
  /** The call under way that subscribes to several events. */
  subscribingToMany: AppCall | undefined;
  /** The map is made with the first listener, which most emitters never get. */
  #lists: Map<unknown, KnownList> | undefined;
  /** The bus ends when this is collected. Watching the emitter itself would make V8 keep it until a full collection. */
  #lifetime: object | undefined;

  constructor(self: object, library: ListedLibrary) {
    const { label } = library;
    this.self = self as never;
    this.library = library;
    this.bus = unwatchedBus(busTypeOf(self, typeof label === 'string' ? label : label(this.self)));
    keepLabelled(self, this.bus);
  }

  /** Brings up to date the lists that a call with this name may have changed. */
  syncNamed(name: unknown, subscribing?: Subscribing): void {
    this.#syncNamed(name, subscribing, subscribing !== undefined);
  }

  /** Call it before the app subscribes, so that listeners which were added unseen do not get that call's site. */
  adoptNamed(name: unknown): void {
    this.#syncNamed(name, undefined, true);
  }

  #syncNamed(name: unknown, subscribing: Subscribing | undefined, comparesOnlyEnds: boolean): void {
    try {
      const key = isOneName(name) ? listKeyOf(this.library, this.self, name) : undefined;
      if (key === undefined) this.syncAll(subscribing);
      else this.#update(key, subscribing, comparesOnlyEnds);
    } catch {
      // The next publish tries again.
    }
  }

  /** Ends the subscriptions that a library's call with this name has removed. A list that was never read stays unread. */
  syncKnown(name: unknown): void {
    try {
      const key = isOneName(name) ? listKeyOf(this.library, this.self, name) : undefined;
      const keys = key === undefined ? [...(this.#lists?.keys() ?? [])] : [key];
      for (const each of keys) if (this.#lists?.has(each)) this.#update(each, undefined, false);
    } catch {
      // The next publish tries again.
    }
  }

  /** The function that an item of a list was made for. */
  subscriberIn(item: unknown): object | undefined {
    const listener = this.#read(item)?.listener;
    return listener && (this.library.unwrapOnce?.(listener) ?? listener);
  }

  /** For an item that is in a list, or was as a publish began. */
  subscriptionOf(key: unknown, item: unknown): Subscription | undefined {
    const listed = this.sync(key).find((entry) => entry.item === item);
    if (listed) return listed.subscription;
    const { subscription } = this.createEntry(key, item, undefined);
    endSubscription(subscription);
    return subscription;
  }

  /** Brings one list up to date. New listeners count as adopted. */
  sync(key: unknown): readonly ListedEntry[] {
    const list = this.#update(key, undefined, false);
    if (!list) return NONE;
    list.isShared = true;
    return list.entries;
  }

  /** New listeners get the site of `subscribing`. Returns undefined for an empty list. */
  #update(
    key: unknown,
    subscribing: Subscribing | undefined,
    comparesOnlyEnds: boolean,
  ): KnownList | undefined {
    const items = asList(this.library.get(this.self, key));
    const list = this.#lists?.get(key);
    if (!list && items.length === 0) return undefined;
    // Reading the clock costs more than comparing a short list, but a subscribing listener must not pay for the records.
    const isLong = Math.max(items.length, list?.entries.length ?? 0) > LONG_LIST;
    const hasChanged = items.length !== (list?.entries.length ?? 0);
    const stoppedAt = isLong || (hasChanged && recorder.running) ? recorder.clock.stop() : undefined;
    try {
      return this.#reconcile(key, items, subscribing, comparesOnlyEnds);
    } finally {
      if (stoppedAt !== undefined) recorder.clock.restart(stoppedAt);
    }
  }

  #reconcile(
    key: unknown,
    items: readonly unknown[],
    subscribing: Subscribing | undefined,
    comparesOnlyEnds: boolean,
  ): KnownList | undefined {
    const list = this.#lists?.get(key);
    const known = list?.entries ?? NONE;
    const shorter = Math.min(items.length, known.length);
    // `head` items at the start and `tail` at the end are unchanged.
    let head = comparesOnlyEnds && seemsToBeginWith(items, known) ? known.length : 0;
    while (head < shorter && known[head]!.item === items[head]) head++;
    if (head === known.length && head === items.length) return list;

    // Among equal listeners, only the library's rules tell which one came or went.
    if (subscribing?.atFront) head = 0;
    else if (items.length < known.length && !this.library.removesNewest) {
      while (head > 0 && known[head - 1]!.item === known[head]!.item) head--;
    }
    let tail = 0;
    while (tail < shorter - head && known[known.length - 1 - tail]!.item === items[items.length - 1 - tail])
      tail++;
    const leaving = known.slice(head, known.length - tail);
    const middle = items.slice(head, items.length - tail).map((item) => {
      const at = leaving.findIndex((entry) => entry.item === item);
      if (at < 0) return this.createEntry(key, item, subscribing?.call);
      const [moved] = leaving.splice(at, 1);
      return moved!;
    });
    for (const entry of leaving) endSubscription(entry.subscription);
    if (items.length === 0) {
      this.#lists?.delete(key);
      return undefined;
    }
    const replaced = known.length - tail - head;
    if (list && !list.isShared && middle.length <= 1) {
      list.entries.splice(head, replaced, ...middle);
      return list;
    }
    const entries = list ? known.slice(0, head).concat(middle, known.slice(head + replaced)) : middle;
    const updated = { entries, isShared: false };
    this.#lists ??= new Map();
    this.#lists.set(key, updated);
    return updated;
  }

  /** Brings every list up to date. */
  syncAll(subscribing?: Subscribing): void {
    const present = this.library.keys(this.self);
    const keys = this.#lists ? new Set([...this.#lists.keys(), ...present]) : present;
    for (const key of keys) this.#update(key, subscribing, false);
  }

  /** Begins the subscription of an item that is new in a list. */
  protected createEntry(key: unknown, item: unknown, call: AppCall | undefined): ListedEntry {
    const { listener, field, holder, context } = this.#read(item) ?? {};
    const adopted = call === undefined;
    const subscription = listener && this.#subscribe(key, listener, context, call);
    if (recorder.ownership && subscription?.isLibrarys === false)
      appsItems.add(isFunction(item) ? item : withoutProxy(item as object));
    return {
      key,
      item,
      field,
      holder,
      listener,
      subscription,
      adopted,
      wrapper: undefined,
      calledIn: undefined,
    };
  }

  #read(item: unknown): StoredListener | undefined {
    if (isFunction(item)) return { listener: item };
    return isObject(item) ? this.library.readRecord?.(item) : undefined;
  }

  #subscribe(
    key: unknown,
    listener: Method,
    context: unknown,
    call: AppCall | undefined,
  ): Subscription | undefined {
    const { library } = this;
    if (!this.#lifetime) {
      this.#lifetime = {};
      endWith(this.#lifetime, this.bus);
    }
    const subscriber = library.unwrapOnce?.(listener, call?.listener) ?? listener;
    const event = eventName(library.nameOf ? library.nameOf(key) : key);
    const isWildcard = library.isWildcard?.(key) ?? (key !== undefined && key === library.wildcard);
    const handler = handlerBehind(subscriber);
    return beginSubscription(this.bus, event, handler?.subscriber ?? subscriber, call?.method, {
      adopted: call === undefined,
      wildcard: isWildcard,
      context: handler?.context ?? context,
      // Some libraries fill in the emitter where the app gave no `this`.
      isOwnerless: (handler?.context ?? context) === this.self,
      definition: handler?.definition,
    });
  }
}

/** Finds the emitter that a call of a traced method is about. Without one, the call goes to the library untraced. */
export type FindEmitter = (receiver: unknown, args: unknown[]) => ListedEmitter | undefined;

const emitters = privateSlot<ListedEmitter>();

export const existingEmitterOf = (self: object): ListedEmitter | undefined => emitters.get(self);

/** Adopts the emitter's listeners on first use, unless libraries' own are left out. Returns undefined if `self` is not a working emitter. */
export function listedEmitterOf(
  self: unknown,
  library: ListedLibrary,
  Class = ListedEmitter,
): ListedEmitter | undefined {
  if (!isObject(self)) return undefined;
  const known = emitters.get(self);
  if (known) return known;
  const stoppedAt = recorder.running && recorder.clock.stop();
  try {
    const emitter = new Class(self, library);
    if (!recorder.settings.countsLibraries || !hasPlainKeys(library)) emitter.syncAll();
    emitters.set(self, emitter);
    return emitter;
  } catch {
    return undefined;
  } finally {
    if (stoppedAt !== undefined) recorder.clock.restart(stoppedAt);
  }
}
