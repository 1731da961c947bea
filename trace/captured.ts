/**
 * A payload as the trace holds it: JSON values as themselves, anything else as an object with a `$type`.
 *
 * Data cannot pose as a tag or name a prototype: a data key that matches `ESCAPED_KEY` is written with one
 * more `$` in front. A secret inside a string is replaced by `[redacted:RULE]`.
 *
 * A minified `class` that no map named is followed by `classCode`, the `code` of the site that defines it.
 */
export type Captured = null | boolean | number | string | Captured[] | Fields | Tagged;

export type Fields = { [key: string]: Captured } & { $type?: never };

export type Tagged =
  | { $type: 'undefined' }
  /** `NaN`, `Infinity`, `-Infinity` or `-0`. */
  | { $type: 'Number'; value: string }
  /** The text of the value: digits, a description, an ISO date, `/source/flags`, a URL, a function's name. */
  | { $type: 'BigInt' | 'Symbol' | 'Date' | 'RegExp' | 'URL' | 'URLSearchParams' | 'Function'; value: string }
  /** An instance of `class` that its users think of as a text, such as a `Decimal` or a `Temporal.PlainDate`. */
  | { $type: 'Text'; class: string; value: string }
  /** A string cut to `value`, of `length` characters in all. */
  | { $type: 'String'; value: string; length: number }
  /**
   * A class instance, or a plain object that was cut; `omitted` counts the keys left out. With `stale`, the
   * object is so large that its keys were listed at an earlier publish. With `preview`, it leads to more than
   * the limits hold, and only its own simple fields and a little of the rest are shown. Errors (`name`, `message`, `cause`)
   * and DOM events (`type`, `target`, `detail`) have the same shape.
   */
  | {
      $type: 'Object' | 'Error' | 'Event';
      class?: string;
      fields: Fields;
      omitted?: number;
      stale?: true;
      preview?: true;
    }
  | {
      $type: 'Map' | 'Headers' | 'FormData';
      class?: string;
      entries: [Captured, Captured][];
      /** How many entries were left out, or true when they cannot be counted in bounded time. */
      omitted?: number | true;
    }
  | { $type: 'Set'; class?: string; values: Captured[]; omitted?: number }
  /** A library's list, such as Immutable's. The language's own arrays stand as themselves. */
  | { $type: 'List'; class: string; values: Captured[]; omitted?: number }
  /** Buffers, typed arrays, blobs and files. `size` is in bytes. */
  | { $type: 'Binary'; class: string; size: number; name?: string; mime?: string }
  | { $type: 'Image'; class: string; width: number; height: number }
  /** A DOM node, as a label such as `<button#save>`. */
  | { $type: 'Node'; value: string }
  /** Has no contents that can be read: a promise, a weak collection, a window, a revoked proxy. */
  | { $type: 'Opaque'; class: string }
  /** An accessor property, which is never called. */
  | { $type: 'Getter' }
  /** A reference to the object `up` levels above this value. */
  | { $type: 'Cycle'; up: number }
  /** The arguments of a publish that had more than one. */
  | { $type: 'Arguments'; values: Captured[] }
  | { $type: 'Redacted'; rule: string }
  /** Left out by a limit: one value of `class`, or, as an array's last element, its `omitted` remaining ones. */
  | { $type: 'Cut'; limit: 'depth' | 'breadth' | 'budget'; class?: string; omitted?: number };

export const ESCAPED_KEY = /^\$+type$|^\$*__proto__$/;

/** The key as the app wrote it. */
export const unescapeKey = (key: string): string =>
  key.startsWith('$') && ESCAPED_KEY.test(key.slice(1)) ? key.slice(1) : key;
