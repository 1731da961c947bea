/** Copies what objects and collections hold, as far as the budget goes. */
import type { Captured, Fields } from '../../trace/captured.ts';
import { redactText } from '../redact/redact-text.ts';
import { ALLOW_LIST, judge, namesSecret } from '../redact/rules.ts';
import { cut, enter, hasRoom, limits, parents, spend, spent, TAG_SIZE, withShare } from './budget.ts';
import { captureMember, captureValue, path, rules, setUnderId } from './capture-value.ts';
import { describeKey, listKeys, NAME_KEYS } from './keys.ts';
import { ownValue, valueOrGetter } from './own-value.ts';

export const isScalar = (value: unknown): value is string | number =>
  typeof value === 'string' || typeof value === 'number';

/** `extra` holds fields that are not the object's own enumerable properties. */
export function captureObject(
  object: object,
  $type: 'Object' | 'Error' | 'Event',
  name: string,
  extra?: object,
): Captured {
  const stop = enter(object, name || $type);
  if (stop) return stop;
  const fields: Fields = {};
  if (extra) copyFields(extra, Object.keys(extra), fields);
  const [keys, count, stale] = listKeys(object, limits.breadth);
  const own = extra ? keys.filter((key) => !(key in extra) && key !== 'stack' && key !== 'isTrusted') : keys;
  const omitted = count - keys.length + own.length - copyFields(object, own, fields) || undefined;
  parents.pop();
  if (!name && !omitted) return fields;
  spend(TAG_SIZE);
  return { $type, class: name || undefined, fields, omitted, stale };
}

export function captureArray(array: unknown[]): Captured {
  const stop = enter(array, 'Array');
  if (stop) return stop;
  const length = ownValue(array, 'length') as number;
  const values = [];
  for (let index = 0; index < length && index < limits.breadth; index++)
    values.push(valueOrGetter(array, index));
  const items = captureList(values);
  parents.pop();
  const omitted = length - items.length;
  if (omitted) items.push({ ...cut(spent ? 'budget' : 'breadth'), omitted });
  return items;
}

/** Of two neighbours, the first may name the second: `['Authorization', 'abc']`. */
export function captureList(values: Iterable<unknown>, rule = '', shares = 0): Captured[] {
  const items: Captured[] = [];
  let named = '';
  for (const value of values) {
    if (!hasRoom(items.length)) break;
    const own = named || (isScalar(value) ? rule : '');
    // A publish's arguments share the budget, so that a large first one does not crowd out the others.
    items.push(
      shares
        ? withShare(shares--, captureMember.bind(null, undefined, value, own))
        : captureMember(`${items.length}`, value, own),
    );
    named = namesSecret(value, rules);
  }
  return items;
}

export function captureEntries(
  pairs: Iterable<[unknown, unknown]>,
  size?: number,
): { entries: [Captured, Captured][]; omitted?: number | true } {
  const entries: [Captured, Captured][] = [];
  for (const [key, value] of pairs) {
    if (!hasRoom(entries.length)) return { entries, omitted: size ? size - entries.length : true };
    const name = typeof key === 'symbol' ? (key.description ?? '') : isScalar(key) ? `${key}` : '';
    spend(4);
    // A key is data too, so an allow-list has to name it.
    const isLabel = isScalar(key) && judge(rules, [...path, name], undefined) !== ALLOW_LIST;
    const shownKey = isLabel ? captureValue(key) : captureMember(name, key, '');
    entries.push([shownKey, captureMember(name, value, describeKey(name).rule)]);
  }
  return { entries };
}

/** Returns how many keys it had room for. */
function copyFields(object: object, keys: readonly string[], fields: Fields): number {
  let copied = 0;
  for (const key of keys) {
    const info = describeKey(key);
    if (!hasRoom(copied, info.size)) break;
    const value = valueOrGetter(object, key);
    const shown = rules.length || info.changed ? freeKey(fields, info.shown) : key;
    spend(info.size);
    const rule = info.rule || (info.isValue ? pairRule(object) : '');
    setUnderId(info.isId);
    fields[shown] = captureMember(key, value, rule);
    setUnderId(false);
    copied++;
  }
  return copied;
}

/** Redaction can make two keys alike. */
function freeKey(fields: Fields, shown: string): string {
  const wanted = rules.length ? redactText(shown, 300, rules) : shown;
  let key = wanted;
  for (let count = 2; Object.hasOwn(fields, key); count++) key = `${wanted} (${count})`;
  spend(key.length - shown.length);
  return key;
}

/** For `{ name: 'password', value: 'abc' }`. */
function pairRule(object: object): string {
  let rule = '';
  for (const key of NAME_KEYS) rule ||= namesSecret(ownValue(object, key), rules);
  return rule;
}
