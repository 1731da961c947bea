/** Ties a call that comes after its publish has returned to that publish, by the payload. */
import { ownValue } from '../../capture/own-value.ts';
import type { Bus, Publish } from '../../recorder/records.ts';
import { dataToken } from '../data-token.ts';
import { isObject } from '../members.ts';
import type { WrappedEntry } from './live-entries.ts';

const ENVELOPE_FIELDS = ['data', 'payload', 'detail'];
const REMEMBERED = 1000;

/** One list for all buses, so that a thousand instances keep no more than one does. */
const recent: { publish: Publish; key: unknown; data: unknown }[] = [];

/** The data tokens of whatever among a call's arguments may be the payload, bare or in an envelope. */
export function payloadsIn(args: unknown[]): unknown[] {
  const [first] = args;
  try {
    const inside = isObject(first) ? ENVELOPE_FIELDS.map((field) => ownValue(first, field)) : [];
    return [first, ...[...args.slice(1), ...inside].filter((each) => each !== undefined)].map(dataToken);
  } catch {
    // A revoked proxy.
    return args.map(dataToken);
  }
}

export function rememberPublish(publish: Publish, key: unknown, data: unknown): void {
  recent.push({ publish, key: dataToken(key), data });
  if (recent.length > REMEMBERED) recent.shift();
}

/** For a replay, or a subscriber that came after the publish: the latest one that fits one of `entries`. */
export function findRecent(
  bus: Bus,
  entries: readonly WrappedEntry[],
  args: unknown[],
): { publish: Publish; entry: WrappedEntry } | undefined {
  const given = payloadsIn(args);
  for (let at = recent.length - 1; at >= 0; at--) {
    const { publish, key, data } = recent[at]!;
    if (publish.bus !== bus || !given.includes(data)) continue;
    const entry = entries.find((each) => dataToken(each.key) === key) ?? entries.find(isPattern);
    if (entry) return { publish, entry };
  }
  return undefined;
}

export const isPattern = ({ key }: { key: unknown }): boolean =>
  typeof key === 'string' ? key.includes('*') : key instanceof RegExp;
