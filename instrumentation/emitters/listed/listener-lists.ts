import { FLAG_ADOPTED, FLAG_WILDCARD } from '../../../trace/wire/protocol.ts';
import { ownValue } from '../../capture/own-value.ts';
import type { Bus } from '../../recorder/bus.ts';
import { NO_STACK } from '../../recorder/stack.ts';
import { beginSubscription, type Subscription } from '../../recorder/subscription.ts';
import { isObject, type Method } from '../adapter.ts';
import { type AppCall, isFunction } from '../app-call.ts';
import { eventName } from '../event-name.ts';
import { busOf } from '../tracing.ts';
import type { Dispatch } from './dispatch.ts';
import type { ListedLibrary } from './listed-library.ts';

/** One place in one of the library's lists. */
export interface Entry {
  readonly key: unknown;
  /** The listener, or the library's record of it. */
  readonly item: unknown;
  /** Where a record holds the listener. */
  readonly field: string | undefined;
  /** Undefined for an item of an unknown shape, which is left alone. */
  readonly listener: Method | undefined;
  readonly subscription: Subscription | undefined;
  /** It may hold an `off` or a handle from before tracing, which the tracer does not hear. */
  readonly adopted?: boolean;
  wrapper?: Method;
  /** The publish that last called it. */
  servedIn?: number;
}

const RECORD_FIELDS = ['fn', 'callback', 'cb'];
const CONTEXT_FIELDS = ['context', 'ctx'];
/** Where a library's own `once` wrapper keeps the app's function. */
const ORIGIN_FIELDS = ['listener', '_origin', '_callback', '_', 'fn'];
const NONE: readonly never[] = [];

const firstOwn = (object: object, fields: string[], test: (value: unknown) => boolean): string | undefined =>
  fields.find((field) => test(ownValue(object, field)));

/** The tracer's copy of one emitter's lists. */
export class ListenerLists {
  readonly self: never;
  readonly library: ListedLibrary;
  readonly bus: Bus;
  /** The publish whose wrappers are in the lists now. */
  open: Dispatch | undefined;
  /** The call under way that subscribes to several events. */
  batch: AppCall | undefined;
  readonly #lists = new Map<unknown, readonly Entry[]>();

  constructor(self: object, library: ListedLibrary) {
    const { label } = library;
    this.self = self as never;
    this.library = library;
    this.bus = busOf(self, typeof label === 'string' ? label : label(this.self));
    this.syncAll();
  }

  syncAll(call?: AppCall, atFront?: boolean): void {
    for (const key of new Set([...this.#lists.keys(), ...this.library.keys(this.self)]))
      this.sync(key, call, atFront);
  }

  /** Brings one list up to date. New listeners are put down to `call`, or else count as adopted. */
  sync(key: unknown, call?: AppCall, atFront?: boolean): readonly Entry[] {
    const stored = this.library.get(this.self, key);
    const items: readonly unknown[] = Array.isArray(stored) ? stored : stored ? [stored] : NONE;
    const known = this.#lists.get(key) ?? NONE;
    const shorter = Math.min(items.length, known.length);
    let head = 0;
    while (head < shorter && known[head]!.item === items[head]) head++;
    if (head === known.length && head === items.length) return known;

    // Among equal listeners, only the library's rules tell which one came or went.
    if (atFront) head = 0;
    else if (items.length < known.length && !this.library.removesNewest) {
      while (head > 0 && known[head - 1]!.item === known[head]!.item) head--;
    }
    let tail = 0;
    while (tail < shorter - head && known.at(-1 - tail)!.item === items.at(-1 - tail)) tail++;
    const leaving = known.slice(head, known.length - tail);
    const middle = items.slice(head, items.length - tail).map((item) => {
      const at = leaving.findIndex((entry) => entry.item === item);
      return at < 0 ? this.#begin(key, item, call) : leaving.splice(at, 1)[0]!;
    });
    for (const entry of leaving) entry.subscription?.end();
    const entries = known.slice(0, head).concat(middle, known.slice(known.length - tail));
    if (entries.length > 0) this.#lists.set(key, entries);
    else this.#lists.delete(key);
    return entries;
  }

  #begin(key: unknown, item: unknown, call: AppCall | undefined): Entry {
    const record = isFunction(item) || !isObject(item) ? undefined : item;
    const field = record && firstOwn(record, RECORD_FIELDS, isFunction);
    const listener = field ? (ownValue(record, field) as Method) : isFunction(item) ? item : undefined;
    if (!listener) return { key, item, field, listener, subscription: undefined };

    const origin = firstOwn(listener, ORIGIN_FIELDS, isFunction);
    const given = this.library.hidesOnce ? call?.listener : undefined;
    const subscriber = given ?? (origin ? (ownValue(listener, origin) as Method) : listener);
    const context = record && ownValue(record, firstOwn(record, CONTEXT_FIELDS, isObject) ?? '');
    const { library } = this;
    const event = eventName(library.nameOf ? library.nameOf(key) : key);
    const isWildcard = library.isWildcard?.(key) ?? (key !== undefined && key === library.wildcard);
    const subscription = beginSubscription(this.bus, event, subscriber, call?.method ?? NO_STACK, {
      flags: (call ? 0 : FLAG_ADOPTED) | (isWildcard ? FLAG_WILDCARD : 0),
      context,
    });
    return { key, item, field, listener, subscription, adopted: !call };
  }
}
