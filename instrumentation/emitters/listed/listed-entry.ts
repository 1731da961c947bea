import { ownValue } from '../../capture/own-value.ts';
import type { Subscription } from '../../recorder/records.ts';
import { isFunction, isObject, type Method } from '../members.ts';
import { cellOf } from './record-cell.ts';

/** One place in one of the library's lists. */
export interface ListedEntry {
  readonly key: unknown;
  /** The listener, or the library's record of it. */
  readonly item: unknown;
  /** Where a record holds the listener. */
  readonly field: string | undefined;
  /** What has that field: the record, or the cell behind its accessor. */
  holder: unknown;
  /** Undefined for an item of an unknown shape, which is left alone. */
  readonly listener: Method | undefined;
  readonly subscription: Subscription | undefined;
  /** It may hold an `off` or a handle from before tracing, which the tracer does not hear. */
  readonly adopted: boolean;
  wrapper: Method | undefined;
  /** The serial number of the dispatch that last called it. */
  servedIn: number | undefined;
}

const RECORD_FIELDS = ['fn', 'callback', 'cb'];
const CONTEXT_FIELDS = ['context', 'ctx'];
/** Where a library's own `once` wrapper keeps the app's function. */
const ORIGIN_FIELDS = ['listener', '_origin', '_callback', '_', 'fn'];

function firstOwn(object: object, fields: string[], test: (value: unknown) => boolean): string | undefined {
  for (const field of fields) {
    if (Object.hasOwn(object, field) && test(ownValue(object, field))) return field;
  }
  return undefined;
}

interface Parts {
  readonly listener: Method | undefined;
  readonly field?: string;
  readonly holder?: object;
  readonly context?: unknown;
}

/** An item of a list is a bare function, or a record that holds one. */
export function readItem(item: unknown): Parts {
  if (isFunction(item)) return { listener: item };
  if (!isObject(item)) return { listener: undefined };
  const holder = cellOf(item) ?? item;
  const field = firstOwn(holder, RECORD_FIELDS, isFunction);
  if (field === undefined) return { listener: undefined };
  const contextField = firstOwn(item, CONTEXT_FIELDS, isObject);
  const context = contextField === undefined ? undefined : ownValue(item, contextField);
  return { listener: ownValue(holder, field) as Method, field, holder, context };
}

/** The app's function, if `listener` is a library's `once` wrapper that names it. */
export function behindOnce(listener: Method): Method {
  const field = firstOwn(listener, ORIGIN_FIELDS, isFunction);
  return field === undefined ? listener : (ownValue(listener, field) as Method);
}
