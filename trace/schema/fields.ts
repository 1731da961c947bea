/** The kinds of field from which `trace-schema.ts` describes each record. */
import type { Id } from '../format.ts';
import { printable, shortened } from '../text/printable.ts';

export interface Field<Value> {
  /** Its part of the JSON Schema. */
  readonly schema: object;
  /** What is wrong with a value, worded to follow the field's name, as ` is 5, but must be string`. */
  readonly fault: (value: unknown, file?: FileSoFar) => string | undefined;
  /** Copies a value, without the fields that are not described or that hold their default. */
  readonly copy: (value: Value) => Value;
  readonly isOptional?: boolean;
  /** What the store holds where a file says nothing. */
  readonly byDefault?: unknown;
  /** The store holds it in another form, so `from-trace.ts` and `to-trace.ts` have code for it. */
  readonly isConverted?: boolean;
  /** A batch carries it by name, among its record's `extras`. */
  readonly isExtra?: boolean;
}

/** What a reference may point to. A file is checked in the schema's order, in which no reference points ahead. */
export interface FileSoFar {
  readonly siteCount: number;
  readonly ids: Record<'context' | 'bus' | 'subscription' | 'interaction' | 'publish', Set<Id>>;
}

export const shown = (value: unknown): string => printable(shortened(JSON.stringify(value) ?? 'missing', 40));

const mustBe = (expected: string, value: unknown): string => ` is ${shown(value)}, but must be ${expected}`;

function simple<Value>(schema: object, expected: string, fits: (value: unknown) => boolean): Field<Value> {
  return {
    schema,
    fault: (value) => (fits(value) ? undefined : mustBe(expected, value)),
    copy: (value) => value,
  };
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

export const anything = simple<unknown>({}, 'anything', () => true);
export const anyObject = simple<Record<string, unknown>>({ type: 'object' }, 'Object', isObject);
export const text = simple<string>({ type: 'string' }, 'string', (value) => typeof value === 'string');
export const boolean = simple<boolean>({ type: 'boolean' }, 'boolean', (value) => typeof value === 'boolean');
export const id = converted(
  simple<Id>(
    { anyOf: [{ type: 'string' }, { type: 'number' }] },
    '(string | number)',
    (value) => typeof value === 'string' || typeof value === 'number',
  ),
);

export const exactly = <const Value>(only: Value): Field<Value> =>
  simple({ const: only }, JSON.stringify(only), (value) => value === only);

export function oneOf<Word extends string>(...words: Word[]): Field<Word> {
  const expected = `(${words.map((word) => `"${word}"`).join(' | ')})`;
  return simple({ enum: words, type: 'string' }, expected, (value) => words.includes(value as Word));
}

export function number(type: 'number' | 'integer', minimum: number, maximum?: number): Field<number> {
  return {
    schema: { type, minimum, maximum },
    fault(value) {
      if (typeof value !== 'number') return mustBe('number', value);
      if (type === 'integer' && !Number.isInteger(value)) return mustBe('a whole number', value);
      if (value < minimum) return mustBe(`>=${minimum}`, value);
      return maximum !== undefined && value > maximum ? mustBe(`<=${maximum}`, value) : undefined;
    },
    copy: (value) => value,
  };
}

export const optional = <Value>(
  field: Field<Value>,
  byDefault?: NoInfer<Value>,
): Field<Value | undefined> => ({
  ...field,
  isOptional: true,
  byDefault,
  copy: (value) => (value === undefined || value === byDefault ? undefined : field.copy(value)),
});

export const nullable = <Value>(field: Field<Value>): Field<Value | null> => ({
  ...field,
  schema: { anyOf: [field.schema, { type: 'null' }] },
  fault: (value, file) => (value === null ? undefined : field.fault(value, file)),
  copy: (value) => (value === null ? null : field.copy(value)),
});

export function converted<Value>(field: Field<Value>): Field<Value> {
  return { ...field, isConverted: true };
}

/** An optional field that goes from the recorder to the store and the file as it is, with no code of its own. */
export function extra<Value>(field: Field<Value>): Field<Value | undefined> {
  if (field.isConverted) throw new TypeError('An extra field cannot hold a reference.');
  return { ...optional(field), isExtra: true };
}

/** A field whose value must also agree with the rest of the file. `objection` says why it does not. */
export const reference = <Value>(
  field: Field<Value>,
  objection: (value: Value, file: FileSoFar) => string | undefined,
): Field<Value> => ({
  ...converted(field),
  fault(value, file) {
    const fault = field.fault(value);
    if (fault || !file) return fault;
    const reason = objection(value as Value, file);
    return reason && ` is ${shown(value)}, ${reason}`;
  },
});

export const list = <Item>(item: Field<Item>): Field<Item[]> => ({
  schema: { type: 'array', items: item.schema },
  isConverted: item.isConverted,
  fault(value, file) {
    if (!Array.isArray(value)) return mustBe('Array', value);
    for (let at = 0; at < value.length; at++) {
      const fault = item.fault(value[at], file);
      if (fault) return `[${at}]${fault}`;
    }
    return undefined;
  },
  copy: (items) => items.map(item.copy),
});

export interface RecordField<Shape> extends Field<Shape> {
  /**
   * Completes a record of the store with the fields of a file's record that are not converted, or their defaults.
   * `into` has the converted ones already.
   */
  load<Stored>(from: Shape, into: Partial<Stored>): Stored;
  /** Picks the extra fields from what a page sent. Undefined if one is malformed. */
  readExtras(sent: unknown): object | undefined;
}

/** The compiler asks for a description of every field of `Shape`. Files list them in this order. */
export function record<Shape>(fields: {
  [Key in keyof Required<Shape>]: Field<Shape[Key]>;
}): RecordField<Shape> {
  type Values = Record<string, unknown>;
  const all = Object.entries(fields as Record<string, Field<unknown>>).map(([key, field]) => {
    // One shape for all keeps the loops below fast.
    const { schema, fault, copy, isOptional, byDefault, isConverted, isExtra } = field;
    return { key, schema, fault, copy, isOptional, byDefault, isConverted, isExtra };
  });
  const plain = all.filter(({ isConverted }) => !isConverted);
  const extras = all.filter(({ isExtra }) => isExtra);
  return {
    schema: {
      type: 'object',
      properties: Object.fromEntries(all.map(({ key, schema }) => [key, schema])),
      required: all.filter(({ isOptional }) => !isOptional).map(({ key }) => key),
    },
    isConverted: plain.length < all.length,
    fault(values, file) {
      if (!isObject(values)) return mustBe('Object', values);
      for (const field of all) {
        const value = values[field.key];
        const fault = value === undefined ? !field.isOptional && ' is missing' : field.fault(value, file);
        if (fault) return `.${field.key}${fault}`;
      }
      return undefined;
    },
    copy(from) {
      const result: Values = {};
      for (const { key, copy } of all) {
        const value = copy((from as Values)[key]);
        if (value !== undefined) result[key] = value;
      }
      return result as Shape;
    },
    load<Stored>(from: Shape, into: Partial<Stored>) {
      for (const { key, copy, byDefault } of plain) {
        const value = (from as Values)[key];
        if (value !== undefined) (into as Values)[key] = copy(value) ?? byDefault;
        else if (byDefault !== undefined) (into as Values)[key] = byDefault;
      }
      return into as Stored;
    },
    readExtras(sent) {
      if (!isObject(sent)) return undefined;
      const present = extras.filter(({ key }) => sent[key] !== undefined);
      if (present.some(({ key, fault }) => fault(sent[key]))) return undefined;
      return Object.fromEntries(present.map(({ key, copy }) => [key, copy(sent[key])]));
    },
  };
}
