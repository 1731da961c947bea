import type * as v from 'valibot';

type Check = (value: unknown) => boolean;

/** The parts of a valibot schema or action that are read here. */
interface Part {
  readonly type: string;
  readonly pipe?: readonly Part[];
  readonly entries?: Record<string, Part>;
  readonly options?: readonly unknown[];
  readonly item?: Part;
  readonly wrapped?: Part;
  readonly literal?: unknown;
  readonly requirement?: unknown;
}

function numberCheck({ pipe = [] }: Part): Check {
  const bound = (type: string): number | undefined =>
    pipe.find((step) => step.type === type)?.requirement as number;
  const [min, max] = [bound('min_value') ?? -Infinity, bound('max_value') ?? Infinity];
  const whole = pipe.some(({ type }) => type === 'integer');
  return (value) =>
    typeof value === 'number' && value >= min && value <= max && (!whole || Number.isInteger(value));
}

/** Walks the object's own keys, which engines do much faster than looking up each of the schema's. */
function objectCheck(entries: Record<string, Part>): Check {
  const fields = new Map(
    Object.entries(entries).map(([key, part]) => [
      key,
      { check: checkOf(part), required: +(part.type !== 'exact_optional') },
    ]),
  );
  const required = [...fields.values()].filter((field) => field.required).length;
  return (value) => {
    if (typeof value !== 'object' || !value) return false;
    let found = 0;
    for (const key in value) {
      const field = fields.get(key);
      if (field && !field.check((value as Record<string, unknown>)[key])) return false;
      found += field?.required ?? 0;
    }
    return found === required;
  };
}

function checkOf(part: Part): Check {
  const inner = part.item ?? part.wrapped;
  const check = inner && checkOf(inner);
  switch (part.type) {
    case 'unknown':
      return () => true;
    case 'string':
      return (value) => typeof value === 'string';
    case 'boolean':
      return (value) => typeof value === 'boolean';
    case 'number':
      return numberCheck(part);
    case 'literal':
      return (value) => value === part.literal;
    case 'picklist':
      return (value) => part.options!.includes(value);
    case 'union':
      return (part.options as Part[])
        .map(checkOf)
        .reduce((first, second) => (value) => first(value) || second(value));
    case 'exact_optional':
      return check!;
    case 'nullable':
      return (value) => value === null || check!(value);
    case 'array':
      return (value) => Array.isArray(value) && value.every(check!);
    case 'loose_object':
      return objectCheck(part.entries!);
    default:
      throw new TypeError(`quickCheck does not know ${part.type}`);
  }
}

/**
 * Whether parsed JSON fits a schema. Valibot copies all that it checks, which for a large trace takes several times
 * as long as parsing it, so it is asked only to explain a value that fails here.
 */
export const quickCheck = (schema: v.GenericSchema): Check => checkOf(schema as Part);
