import type { Captured } from '../../trace/captured.ts';

/** What an object holds, as its users think of it. Nothing here is copied or redacted yet. */
export type Contents = Leaf | Container;

export type Leaf = TextContents | FactsContents | ScalarContents;

export type Container = FieldsContents | ItemsContents | EntriesContents;

/** Shown as a text. */
export interface TextContents {
  readonly kind: 'text';
  readonly $type: 'Text' | 'Function' | 'Date' | 'RegExp' | 'URL' | 'URLSearchParams' | 'Node';
  /** A `Text` needs one. */
  readonly className?: string;
  readonly text: string;
}

/** Shown by its type and size alone. */
export interface FactsContents {
  readonly kind: 'facts';
  readonly facts: Extract<Captured, { $type: 'Binary' | 'Image' | 'Opaque' }>;
}

/** Shown as the primitive that it stands for. */
export interface ScalarContents {
  readonly kind: 'scalar';
  readonly value: unknown;
}

export interface FieldsContents {
  readonly kind: 'fields';
  readonly $type: 'Object' | 'Error' | 'Event';
  /** Undefined for a plain object. */
  readonly className: string | undefined;
  /** Its own enumerable properties are the fields. A getter among them is marked and not called. */
  readonly source: object;
  /** Fields that come first, and are not properties of `source`. */
  readonly extra?: object;
}

export interface ItemsContents {
  readonly kind: 'items';
  readonly $type: 'Array' | 'List' | 'Set';
  /** A `List` needs one. */
  readonly className?: string | undefined;
  readonly size: number;
  /** Read once, and only as far as the limits go, so a long one has to be lazy. */
  readonly values: Iterable<unknown>;
}

export interface EntriesContents {
  readonly kind: 'entries';
  readonly $type: 'Map' | 'Headers' | 'FormData';
  readonly className?: string | undefined;
  /** Undefined where they cannot be counted in bounded time. */
  readonly size: number | undefined;
  /** Read once, and only as far as the limits go, so a long one has to be lazy. */
  readonly entries: Iterable<readonly [key: unknown, value: unknown]>;
}
