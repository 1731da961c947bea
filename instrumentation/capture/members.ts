/** Lists what a container holds, each member with the built-in rule that would hide it. */
import type { Captured } from '../../trace/captured.ts';
import { redactText } from '../redact/redact-text.ts';
import { namesSecret } from '../redact/rules.ts';
import { secretItems } from '../redact/secret-arguments.ts';
import { hidesValue, stricter } from '../redact/secret-keys.ts';
import type { Capture } from './capture.ts';
import type { Container, EntriesContents, FieldsContents, ItemsContents } from './contents.ts';
import { COMMAND_KEYS, describeKey, NAME_KEYS } from './keys.ts';
import { listKeys } from './list-keys.ts';
import { ownValue, valueOrGetter } from './own-value.ts';

/** A field, an item, an entry or an argument. */
export interface Member {
  /** Its step in the path that the app's rules see. An argument has none. */
  readonly step: string | undefined;
  readonly value: unknown;
  readonly rule: string | undefined;
  /** Its digits are an id, even if they happen to pass for a card number. */
  readonly isId: boolean;
  /** The command whose arguments it would be, if it is a list. */
  command: unknown;
  /** A field's key as the trace holds it. */
  readonly shownKey: string | undefined;
  /** What the key, or an entry's brackets, add to the JSON. */
  readonly keySize: number;
  /** An entry's key, which may be any value. */
  readonly entry: { readonly key: unknown } | undefined;
  /** An entry's is the pair of its key and its value. */
  copy: Captured | undefined;
  /** What `copy` has spent, where a better one may replace it. */
  size: number;
}

export interface Listing {
  readonly contents: Container;
  readonly members: readonly Member[];
  /** How many more there are than the breadth limit lets through, or true if they cannot be counted. */
  readonly unlisted: number | true;
  /** The keys were listed at an earlier publish. */
  readonly isStale: boolean;
  /** What a whole copy takes at the least, as far as the number of members and their keys tell. */
  readonly leastSize: number;
}

export const isTextOrNumber = (value: unknown): value is string | number =>
  typeof value === 'string' || typeof value === 'number';

/** A key's rule, if it hides this value. */
const ruleOn = (value: unknown, rule: string | undefined): string | undefined =>
  rule && hidesValue(rule, value) ? rule : undefined;

export const keyless = (value: unknown, rule: string | undefined, step?: string, isId = false): Member => ({
  step,
  value,
  rule: ruleOn(value, rule),
  isId,
  command: undefined,
  shownKey: undefined,
  keySize: 0,
  entry: undefined,
  copy: undefined,
  size: 0,
});

/**
 * Undefined if the container refuses, as a proxy can. For a whole copy, an object whose keys alone do not fit has no
 * members listed: in an app's graph that is common, and reading them is most of the cost.
 */
export function listMembers(
  capture: Capture,
  contents: Container,
  purpose: 'whole' | 'part',
): Listing | undefined {
  try {
    switch (contents.kind) {
      case 'fields':
        return listFields(capture, contents, purpose);
      case 'items':
        return listItems(capture, contents);
      case 'entries':
        return listEntries(capture, contents);
    }
  } catch {
    return undefined;
  }
}

function listFields(capture: Capture, contents: FieldsContents, purpose: 'whole' | 'part'): Listing {
  const { source, extra } = contents;
  const { keys, count, isStale } = listKeys(capture, source);
  const members: Member[] = [];
  const unlisted = count - keys.length;
  const leastSize =
    unlisted > 0 ? Infinity : keys.reduce((sum, key) => sum + Math.min(key.length, 200) + 5, 0);
  const listing = { contents, members, unlisted, isStale, leastSize };
  if (purpose === 'whole' && leastSize > capture.spare) return listing;
  if (extra) {
    addFields(capture, members, extra, Object.keys(extra));
    const others = keys.filter((key) => !(key in extra) && key !== 'stack' && key !== 'isTrusted');
    addFields(capture, members, source, others);
  } else {
    addFields(capture, members, source, keys);
  }
  return listing;
}

function addFields(capture: Capture, members: Member[], object: object, keys: readonly string[]): void {
  /** Redaction can make two keys alike. */
  let redactedKeys: Set<string> | undefined;
  for (const key of keys) {
    const info = describeKey(key);
    let shownKey = key;
    let keySize = info.size;
    if (capture.hasRules || info.changed) {
      redactedKeys ??= new Set();
      shownKey = claimKey(capture, redactedKeys, info.shown);
      if (shownKey !== info.shown) keySize = JSON.stringify(shownKey).length + 1;
    }
    const value = valueOrGetter(object, key);
    members.push({
      step: key,
      value,
      rule: ruleOn(value, info.isValue ? pairRule(capture, object) : info.rule),
      isId: info.isId,
      command: info.isArguments ? commandOf(object) : undefined,
      shownKey,
      keySize,
      entry: undefined,
      copy: undefined,
      size: 0,
    });
  }
}

function claimKey({ hasRules, settings }: Capture, taken: Set<string>, shown: string): string {
  const wanted = hasRules ? redactText(shown, 300, settings.rules) : shown;
  let key = wanted;
  for (let count = 2; taken.has(key); count++) key = `${wanted} (${count})`;
  taken.add(key);
  return key;
}

/** For `{ name: 'password', value: 'abc' }`. */
function pairRule({ settings }: Capture, object: object): string | undefined {
  let rule: string | undefined;
  for (const key of NAME_KEYS) rule = stricter(rule, namesSecret(ownValue(object, key), settings.rules));
  return rule;
}

/** For `{ name: 'auth', args: ['abc'] }`. */
const commandOf = (object: object): unknown =>
  COMMAND_KEYS.map((key) => ownValue(object, key)).find(isTextOrNumber);

/**
 * The items of a list or the arguments of a publish, where what comes first may give away what follows:
 * `['Authorization', 'abc']`, `['mysql', '-pabc']`, `['mysql', ['-pabc']]`.
 */
export function listInOrder(
  { command, settings }: Capture,
  all: Iterable<unknown>,
  toMember: (value: unknown, rule: string | undefined, index: number) => Member,
): Member[] {
  const values: unknown[] = [];
  for (const value of all) {
    if (values.length >= settings.limits.breadth) break;
    values.push(value);
  }
  const argumentRules = secretItems(command, values, settings.rules);
  let neighbourRule: string | undefined;
  return values.map((value, index) => {
    // An object among a command's arguments is searched as any other, and a Buffer shows only its size.
    const rule = stricter(neighbourRule, isTextOrNumber(value) ? argumentRules[index] : undefined);
    // One that is itself hidden is a value, whatever words it has, and one such as `token=abc` has its value with it.
    neighbourRule = ruleOn(value, rule) ? undefined : namesSecret(value, settings.rules);
    if (neighbourRule && /=.|: ./.test(value as string)) neighbourRule = undefined;
    const member = toMember(value, rule, index);
    // A list after `auth` is as likely to be a path or some roles.
    if (index > 0 && values[index - 1] !== 'auth') member.command = values[index - 1];
    return member;
  });
}

const listingOf = (contents: Container, members: Member[], unlisted: Listing['unlisted']): Listing => ({
  contents,
  members,
  unlisted,
  isStale: false,
  leastSize: unlisted === 0 ? 2 * members.length : Infinity,
});

function listItems(capture: Capture, contents: ItemsContents): Listing {
  const members = listInOrder(capture, contents.values, (value, rule, index) =>
    keyless(value, rule, String(index), capture.isUnderId),
  );
  return listingOf(contents, members, Math.max(0, contents.size - members.length));
}

function listEntries(capture: Capture, contents: EntriesContents): Listing {
  const { entries, size } = contents;
  const members: Member[] = [];
  for (const [key, value] of entries) {
    if (members.length >= capture.settings.limits.breadth) {
      return listingOf(contents, members, size === undefined ? true : size - members.length);
    }
    const step = keyText(key);
    members.push({
      step,
      value,
      rule: ruleOn(value, describeKey(step).rule),
      isId: capture.isUnderId,
      command: undefined,
      shownKey: undefined,
      keySize: 2,
      entry: { key },
      copy: undefined,
      size: 0,
    });
  }
  return listingOf(contents, members, 0);
}

function keyText(key: unknown): string {
  if (typeof key === 'symbol') return key.description ?? '';
  return isTextOrNumber(key) ? String(key) : '';
}
