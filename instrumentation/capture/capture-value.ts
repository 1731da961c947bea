/**
 * Copies one value: redacted, within the limits, and without running any of the app's code.
 * The traps of a proxy are the exception, since nothing can tell a proxy from its target.
 */
import type { Captured } from '../../trace/captured.ts';
import { mayHoldSecret, redactText } from '../redact/redact-text.ts';
import { ALLOW_LIST, EXEMPT, judge, type Rules } from '../redact/rules.ts';
import { isCardNumber } from '../redact/secret-values.ts';
import { cut, limits, parents, spare, spend, spent, TAG_SIZE } from './budget.ts';
import { captureBuiltin } from './capture-builtin.ts';
import { captureArray, captureObject } from './capture-members.ts';
import { classOf } from './class-of.ts';
import { GETTER, ownValue } from './own-value.ts';

/** The app's rules for the capture under way. */
export let rules: readonly Rules[];
/** Kept only when the app has rules of its own. */
export const path: string[] = [];
let underId = false;

export function resetRules(given: readonly Rules[]): void {
  rules = given;
  underId = false;
}

export function setUnderId(isId: boolean): void {
  underId = isId;
}

/** A value under a key, which the rules may hide whole. `rule` is the built-in rule that would. */
export function captureMember(key: string | undefined, value: unknown, rule: string): Captured {
  if (value === GETTER) {
    spend(20);
    return { $type: 'Getter' };
  }
  const builtIn = rule && !isBlank(value) ? rule : '';
  if (!rules.length) return builtIn ? hide(builtIn) : captureValue(value);
  if (key !== undefined) path.push(key);
  const verdict = judge(rules, path, value);
  const hidden = verdict === EXEMPT ? '' : verdict || builtIn;
  // An allow-list lets containers through, to reach the keys inside them.
  const open = hidden === ALLOW_LIST && !rule && isContainer(value);
  const captured = hidden && !open ? hide(hidden) : captureValue(value);
  if (key !== undefined) path.pop();
  return captured;
}

export function captureValue(value: unknown): Captured {
  switch (typeof value) {
    case 'string':
      return captureString(value);
    case 'number':
      if (value > 1e13 && !underId && isCardNumber(`${value}`)) return hide('card-number');
      if (!isFinite(value) || Object.is(value, -0)) return tag('Number', value === 0 ? '-0' : `${value}`);
      spend((value | 0) === value ? 12 : 25);
      return value;
    case 'boolean':
      spend(6);
      return value;
    case 'undefined':
      spend(22);
      return { $type: 'undefined' };
    case 'bigint':
      // Printing one takes more than linear time.
      return BigInt.asIntN(3000, value) === value ? tag('BigInt', `${value}`) : cut('budget', 'BigInt');
    case 'symbol':
      return tag('Symbol', value.description ?? '');
    default:
      spend(5);
      return value === null ? null : captureReference(value as object);
  }
}

/** Text inside a tag. */
export function label(text: string): string {
  const captured = captureString(text);
  return typeof captured === 'string' ? captured : `${captured.value}…`;
}

function captureReference(reference: object): Captured {
  if (spent) return cut('budget');
  const depth = parents.length;
  const steps = path.length;
  let name = '';
  try {
    if (typeof reference === 'function') {
      const own = ownValue(reference, 'name');
      return tag('Function', typeof own === 'string' ? own : '');
    }
    const object = withoutVue(reference);
    if (Array.isArray(object)) return captureArray(object);
    const info = classOf(object);
    name = info.name;
    spend(name.length);
    if (info.builtin) return captureBuiltin(object, info);
    // The rest of a ref is Vue's graph of dependencies.
    if (name && ownValue(object, '__v_isRef'))
      return captureObject({ value: ownValue(object, '_value') }, 'Object', 'Ref');
    return captureObject(object, 'Object', name);
  } catch {
    // A revoked proxy, a window of another origin, or an object that only poses as a platform's.
    parents.length = depth;
    path.length = steps;
    spend(TAG_SIZE);
    return { $type: 'Opaque', class: name || 'Object' };
  }
}

function captureString(text: string): string | { $type: 'String'; value: string; length: number } {
  const { length } = text;
  const most = Math.max(spare(), 20);
  let room = Math.min(limits.stringLength, most);
  if (length <= room && !rules.length && !mayHoldSecret(text)) {
    spend(length + 3);
    return text;
  }
  // Escapes and the marks of redaction make the JSON longer than the text.
  for (; ; room >>= 1) {
    let value = redactText(text, room, rules);
    if (underId && value === '[redacted:card-number]' && /^\d+$/.test(text)) value = text;
    const size = JSON.stringify(value).length + 1;
    if (size > most + TAG_SIZE) continue;
    spend(size + (length > room ? TAG_SIZE : 0));
    return length > room ? { $type: 'String', value, length } : value;
  }
}

function tag($type: 'Number' | 'BigInt' | 'Symbol' | 'Function', text: string): Captured {
  spend(TAG_SIZE);
  return { $type, value: label(text) };
}

function hide(rule: string): Captured {
  spend(TAG_SIZE + rule.length);
  return { $type: 'Redacted', rule };
}

/** Listing a reactive proxy's keys would make the running effect depend on them; asking for its target does not. */
export function withoutVue(object: object): object {
  // A read-only proxy wraps a reactive one.
  for (let layers = 0; layers < 3; layers++) {
    const raw = (object as { __v_raw?: unknown }).__v_raw;
    if (typeof raw !== 'object' || !raw) break;
    object = raw;
  }
  return object;
}

/** These tell whether there was a secret, which helps, and nothing of what it was. */
const isBlank = (value: unknown): boolean => value == null || value === '' || typeof value === 'boolean';

function isContainer(value: unknown): boolean {
  try {
    return (
      typeof value === 'object' &&
      !!value &&
      /^(Map|Set|Error|Event|Headers|FormData|)$/.test(classOf(value).builtin)
    );
  } catch {
    return false;
  }
}
