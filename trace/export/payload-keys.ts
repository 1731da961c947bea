/** The keys in captured payloads, for hiding more of them before a trace is saved. */
import { unescapeKey } from '../captured.ts';

export const HIDDEN_AT_EXPORT = { $type: 'Redacted', rule: 'export' } as const;

type Fields = Record<string, unknown>;

/** Meets a value under its key, and returns what should stand there if that is something else. */
type Visit = (key: string, value: unknown) => unknown;

/** Any other `$type` is data, as in a file that another program wrote. */
const TAGS = new Set<unknown>(
  `undefined Number BigInt Symbol Date RegExp URL URLSearchParams Function String Object Error Event Map Headers
  FormData Set List Text Binary Image Node Opaque Getter Cycle Arguments Redacted Cut`.split(/\s+/),
);

const isObject = (value: unknown): value is Fields => typeof value === 'object' && !!value;

/** Changes `value` in place. A payload from a file may have any shape. */
function walk(value: unknown, visit: Visit): void {
  const meet = (holder: Fields, slot: string, key: string): void => {
    const replacement = visit(key, holder[slot]);
    if (replacement === undefined) walk(holder[slot], visit);
    else Object.defineProperty(holder, slot, { value: replacement });
  };
  if (Array.isArray(value)) return value.forEach((item) => walk(item, visit));
  if (!isObject(value)) return;
  if (!TAGS.has(value.$type)) {
    for (const slot of Object.keys(value)) meet(value, slot, unescapeKey(slot));
    return;
  }
  walk(value.fields, visit);
  walk(value.values, visit);
  for (const entry of Array.isArray(value.entries) ? (value.entries as unknown[]) : []) {
    if (Array.isArray(entry) && typeof entry[0] === 'string') meet(entry as unknown as Fields, '1', entry[0]);
    else walk(entry, visit);
  }
}

export interface PayloadKey {
  readonly key: string;
  /** How many values it has in all. */
  count: number;
  /** A value that is not hidden already; undefined if all are. */
  example: unknown;
}

/** Adds the keys of one payload, given as JSON, to `keys`. */
export function gatherKeys(json: string, keys: Map<string, PayloadKey>): void {
  walk(JSON.parse(json), (key, value) => {
    const entry = keys.get(key) ?? { key, count: 0, example: undefined };
    keys.set(key, entry);
    entry.count++;
    if (!isObject(value) || value.$type !== 'Redacted') entry.example ??= value;
  });
}

export function hideKeys(payload: unknown, keys: ReadonlySet<string>): void {
  walk(payload, (key) => (keys.has(key) ? HIDDEN_AT_EXPORT : undefined));
}
