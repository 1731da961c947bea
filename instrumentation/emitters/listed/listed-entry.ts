import { ownValue } from '../../capture/own-value.ts';
import type { Subscription } from '../../recorder/records.ts';
import { isFunction, isObject, type Method } from '../members.ts';

/** One place in one of the library's lists. */
export interface ListedEntry {
  readonly key: unknown;
  /** The listener, or the library's record of it. */
  readonly item: unknown;
  /** Where a record holds the listener. */
  readonly field: string | undefined;
  /** The object that has that field, which is usually the record itself. */
  holder: unknown;
  /** Undefined for an item of an unknown shape, which is left alone. */
  readonly listener: Method | undefined;
  readonly subscription: Subscription | undefined;
  /** The listener subscribed unseen, so it may also unsubscribe through a function from before tracing. */
  readonly adopted: boolean;
  wrapper: Method | undefined;
  /** The id of the dispatch that last called the listener. */
  calledIn: object | undefined;
}

/** What an item of a list holds. Only a record has more than the listener. */
export interface StoredListener {
  readonly listener: Method;
  readonly field?: string;
  readonly holder?: object;
  readonly context?: object | undefined;
}

/** For a library's `readRecord`: reads a record that has the listener in `field`, and its `this` in `contextField`. */
export function readFields(record: object, field: string, contextField?: string): StoredListener | undefined {
  const listener = ownValue(record, field);
  if (!isFunction(listener)) return undefined;
  const context = contextField === undefined ? undefined : ownValue(record, contextField);
  return { listener, field, holder: record, context: isObject(context) ? context : undefined };
}

/** For a library's `unwrapOnce`: reads the app's function from the first of these properties that the wrapper has. */
export const originalIn =
  (...fields: string[]) =>
  (stored: Method): Method => {
    for (const field of fields) {
      const original = ownValue(stored, field);
      if (isFunction(original)) return original;
    }
    return stored;
  };
