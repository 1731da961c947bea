/** Copies what objects and collections hold, as far as the budget goes. */
import type { Captured, Fields } from '../../trace/captured.ts';
import { redactText } from '../redact/redact-text.ts';
import { ALLOW_LIST, hidingRule, namesSecret } from '../redact/rules.ts';
import { captureMember, captureValue } from './capture-value.ts';
import { type Capture, TAG_SIZE } from './capture.ts';
import { describeKey, listKeys, NAME_KEYS } from './keys.ts';
import { ownValue, valueOrGetter } from './own-value.ts';

export const isTextOrNumber = (value: unknown): value is string | number =>
  typeof value === 'string' || typeof value === 'number';

/** `extra` holds fields that are not the object's own enumerable properties. */
export function captureObject(
  capture: Capture,
  object: object,
  $type: 'Object' | 'Error' | 'Event',
  className?: string,
  extra?: object,
): Captured {
  const obstacle = capture.obstacleAt(object, className ?? $type);
  if (obstacle) return obstacle;
  capture.parents.push(object);
  const fields: Fields = {};
  if (extra) copyFields(capture, extra, Object.keys(extra), fields);
  const { keys, count, stale } = listKeys(object, capture.limits.breadth);
  const wanted = extra
    ? keys.filter((key) => !(key in extra) && key !== 'stack' && key !== 'isTrusted')
    : keys;
  const copied = copyFields(capture, object, wanted, fields);
  capture.parents.pop();
  const omitted = count - keys.length + (wanted.length - copied);
  if (className === undefined && omitted === 0) return fields;
  capture.spend(TAG_SIZE);
  return { $type, class: className, fields, omitted: omitted > 0 ? omitted : undefined, stale };
}

export function captureArray(capture: Capture, array: unknown[]): Captured {
  const obstacle = capture.obstacleAt(array, 'Array');
  if (obstacle) return obstacle;
  const length = ownValue(array, 'length') as number;
  const values = [];
  for (let index = 0; index < length && index < capture.limits.breadth; index++) {
    values.push(valueOrGetter(array, index));
  }
  capture.parents.push(array);
  const items = captureList(capture, values);
  capture.parents.pop();
  const omitted = length - items.length;
  if (omitted > 0) items.push({ ...capture.cut(capture.isSpent ? 'budget' : 'breadth'), omitted });
  return items;
}

/** Of two neighbours, the first may name the second: `['Authorization', 'abc']`. */
export function captureList(capture: Capture, values: Iterable<unknown>): Captured[] {
  const items: Captured[] = [];
  let neighbourRule: string | undefined;
  for (const value of values) {
    if (!capture.admits(items.length)) break;
    items.push(captureMember(capture, String(items.length), value, neighbourRule));
    neighbourRule = namesSecret(value, capture.rules);
  }
  return items;
}

/** `size` is how many pairs there are, where that is known without walking them. */
export function captureEntries(
  capture: Capture,
  pairs: Iterable<[unknown, unknown]>,
  size?: number,
): { entries: [Captured, Captured][]; omitted?: number | true } {
  const entries: [Captured, Captured][] = [];
  for (const [key, value] of pairs) {
    if (!capture.admits(entries.length)) {
      return { entries, omitted: size === undefined ? true : size - entries.length };
    }
    const name = keyText(key);
    capture.spend(4);
    // A key is data too, so an allow-list has to name it.
    const isLabel =
      isTextOrNumber(key) && hidingRule(capture.rules, [...capture.path, name], undefined) !== ALLOW_LIST;
    const shownKey = isLabel ? captureValue(capture, key) : captureMember(capture, name, key);
    entries.push([shownKey, captureMember(capture, name, value, describeKey(name).rule)]);
  }
  return { entries };
}

function keyText(key: unknown): string {
  if (typeof key === 'symbol') return key.description ?? '';
  return isTextOrNumber(key) ? String(key) : '';
}

/** Returns how many keys it had room for. */
function copyFields(capture: Capture, object: object, keys: readonly string[], fields: Fields): number {
  let copied = 0;
  for (const key of keys) {
    const info = describeKey(key);
    if (!capture.admits(copied, info.size)) break;
    const value = valueOrGetter(object, key);
    const shown = capture.hasRules || info.changed ? freeKey(capture, fields, info.shown) : key;
    capture.spend(info.size);
    const rule = info.rule ?? (info.isValue ? pairRule(capture, object) : undefined);
    capture.isUnderId = info.isId;
    fields[shown] = captureMember(capture, key, value, rule);
    capture.isUnderId = false;
    copied++;
  }
  return copied;
}

/** Redaction can make two keys alike. */
function freeKey(capture: Capture, fields: Fields, shown: string): string {
  const wanted = capture.hasRules ? redactText(shown, 300, capture.rules) : shown;
  let key = wanted;
  for (let count = 2; Object.hasOwn(fields, key); count++) key = `${wanted} (${count})`;
  capture.spend(key.length - shown.length);
  return key;
}

/** For `{ name: 'password', value: 'abc' }`. */
function pairRule({ rules }: Capture, object: object): string | undefined {
  for (const key of NAME_KEYS) {
    const rule = namesSecret(ownValue(object, key), rules);
    if (rule) return rule;
  }
  return undefined;
}
