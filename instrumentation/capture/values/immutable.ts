import { fields, ownerOf, type Read, type ValueReader } from './value-reader.ts';

interface Collection {
  readonly size: number;
  /** Lazy, and what the public iterators call, which a subclass may override. */
  __iterator(yields: typeof VALUES | typeof ENTRIES): Iterable<never>;
}

interface ImmutableRecord {
  readonly _name?: string;
  readonly _keys: readonly string[];
  readonly _values: { get(index: number): unknown };
  readonly _defaultValues: Record<string, unknown>;
}

const VALUES = 1;
const ENTRIES = 2;

export const immutable: ValueReader = (prototype) => {
  const is = (kind: string) => ownerOf(prototype, `@@__IMMUTABLE_${kind.toUpperCase()}__@@`);
  if (is('Record')) return readRecord;
  const kind = ['Seq', 'Map', 'Set', 'List', 'Stack'].find(is);
  if (!kind) return undefined;
  const isKeyed = kind === 'Map' || kind === 'Set';
  const className = `Immutable.${isKeyed && is('Ordered') ? 'Ordered' : ''}${kind}`;
  return (object) => {
    // To iterate a Seq is to run the app's callbacks.
    if (kind === 'Seq') return { kind: 'facts', facts: { $type: 'Opaque', class: className } };
    const { size } = object as Collection;
    const members = (object as Collection).__iterator(kind === 'Map' ? ENTRIES : VALUES);
    if (kind === 'Map') return { kind: 'entries', $type: kind, className, size, entries: members };
    return { kind: 'items', $type: kind === 'Set' ? kind : 'List', className, size, values: members };
  };
};

const readRecord: Read = (object, className) => {
  const { _name, _keys, _values, _defaultValues } = object as ImmutableRecord;
  const entries = _keys.map((key, index) => {
    const value = _values.get(index);
    return [key, value === undefined ? _defaultValues[key] : value] as const;
  });
  const isSubclass = ownerOf(object, '_keys') !== ownerOf(object, 'constructor');
  return fields(isSubclass ? className : (_name ?? 'Record'), Object.fromEntries(entries));
};
