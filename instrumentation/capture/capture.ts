import type { Captured, Fields } from '../../trace/captured.ts';
import type { Limits } from '../recorder/settings.ts';
import { isCardNumber } from '../redact/secret-values.ts';
import { mayHoldSecret, redactText } from '../redact/redact-text.ts';
import { ALLOW_LIST, EXEMPT, judge, namesSecret, type Rules } from '../redact/rules.ts';
import { captureBuiltin } from './capture-builtin.ts';
import { classOf } from './class-of.ts';
import { describeKey, type KeyInfo, listKeys, NAME_KEYS } from './keys.ts';
import { ownValue } from './own-value.ts';

/** About what a tag adds to the JSON. */
const TAG_SIZE = 45;
/** Kept back from the budget for the value that exhausts it: a class's name and its tags. */
const RESERVE = 250;

/**
 * One copy of one payload: redacted, within the limits, and made without running any of the app's code.
 * The traps of a proxy are the exception, since nothing can tell a proxy from its target.
 */
export class Capture {
  /** The characters of JSON that the budget still has room for. */
  left: number;
  #spent = false;
  #underId = false;
  readonly #limits: Limits;
  readonly #rules: readonly Rules[];
  readonly #parents: object[] = [];
  /** Kept only when the app has rules of its own. */
  readonly #path: string[] = [];

  constructor(limits: Limits, rules: readonly Rules[]) {
    this.left = limits.payloadSize;
    this.#limits = limits;
    this.#rules = rules;
  }

  /** A value under a key, which the rules may hide whole. `rule` is the built-in rule that would. */
  member(key: string | undefined, value: unknown, rule: string): Captured {
    if (this.#rules.length === 0) return rule && !isBlank(value) ? this.#hide(rule) : this.value(value);
    if (key !== undefined) this.#path.push(key);
    const verdict = judge(this.#rules, this.#path, value);
    const hidden = verdict === EXEMPT ? '' : verdict || (isBlank(value) ? '' : rule);
    // An allow-list lets containers through, to reach the keys inside them.
    const open = hidden === ALLOW_LIST && !rule && isContainer(value);
    const captured = hidden && !open ? this.#hide(hidden) : this.value(value);
    if (key !== undefined) this.#path.pop();
    return captured;
  }

  value(value: unknown): Captured {
    switch (typeof value) {
      case 'string':
        return this.#string(value);
      case 'number':
        if (value > 1e13 && !this.#underId && isCardNumber(`${value}`)) return this.#hide('card-number');
        if (!isFinite(value) || Object.is(value, -0))
          return this.#tag('Number', value === 0 ? '-0' : `${value}`);
        this.left -= (value | 0) === value ? 12 : 25;
        return value;
      case 'boolean':
        this.left -= 6;
        return value;
      case 'undefined':
        this.left -= 22;
        return { $type: 'undefined' };
      case 'bigint':
        // Printing one takes more than linear time.
        return BigInt.asIntN(3000, value) === value
          ? this.#tag('BigInt', `${value}`)
          : this.#cut('budget', 'BigInt');
      case 'symbol':
        return this.#tag('Symbol', value.description ?? '');
      default:
        this.left -= 5;
        return value === null ? null : this.#reference(value as object);
    }
  }

  /** Text inside a tag. */
  label(text: string): string {
    const captured = this.#string(text);
    return typeof captured === 'string' ? captured : `${captured.value}…`;
  }

  /** Runs `read` one level down, unless that is a cycle or too deep. */
  nested(object: object, name: string, read: () => Captured): Captured {
    const stop = this.#enter(object, name);
    if (stop) return stop;
    const captured = read();
    this.#parents.pop();
    return captured;
  }

  /** `extra` holds fields that are not the object's own enumerable properties. */
  object(object: object, $type: 'Object' | 'Error' | 'Event', name: string, extra?: object): Captured {
    const stop = this.#enter(object, name || $type);
    if (stop) return stop;
    const fields: Fields = {};
    if (extra) this.#copy(extra, Object.keys(extra), fields);
    const { keys, count, stale } = listKeys(object, this.#limits.breadth);
    const own = extra
      ? keys.filter((key) => !(key in extra) && key !== 'stack' && key !== 'isTrusted')
      : keys;
    const omitted = count - keys.length + own.length - this.#copy(object, own, fields) || undefined;
    this.#parents.pop();
    if (!name && !omitted) return fields;
    this.left -= TAG_SIZE;
    return { $type, class: name || undefined, fields, omitted, stale };
  }

  /** Of two neighbours, the first may name the second: `['Authorization', 'abc']`. */
  list(values: Iterable<unknown>, size: number, rule = '', keyed = true): [Captured[], number | undefined] {
    const items: Captured[] = [];
    let named = '';
    for (const value of values) {
      if (!this.#hasRoom(items.length)) break;
      const key = keyed ? `${items.length}` : undefined;
      items.push(
        value === GETTER ? this.#getter() : this.member(key, value, named || (isScalar(value) ? rule : '')),
      );
      named = namesSecret(value, this.#rules);
    }
    return [items, size - items.length || undefined];
  }

  entries(
    pairs: Iterable<[unknown, unknown]>,
    size?: number,
  ): { entries: [Captured, Captured][]; omitted?: number | true } {
    const entries: [Captured, Captured][] = [];
    for (const [key, value] of pairs) {
      if (!this.#hasRoom(entries.length)) return { entries, omitted: size ? size - entries.length : true };
      const name = typeof key === 'symbol' ? (key.description ?? '') : isScalar(key) ? `${key}` : '';
      this.left -= 4;
      // A key is data too, so an allow-list has to name it.
      const isLabel = isScalar(key) && judge(this.#rules, [...this.#path, name], undefined) !== ALLOW_LIST;
      const shownKey = isLabel ? this.value(key) : this.member(name, key, '');
      entries.push([shownKey, this.member(name, value, describeKey(name).rule)]);
    }
    return { entries };
  }

  #reference(reference: object): Captured {
    if (this.#spent) return this.#cut('budget');
    const depth = this.#parents.length;
    const path = this.#path.length;
    let name = 'Object';
    try {
      if (typeof reference === 'function') {
        const own = ownValue(reference, 'name');
        return this.#tag('Function', typeof own === 'string' ? own : '');
      }
      const object = withoutVue(reference);
      if (Array.isArray(object)) return this.#array(object);
      const info = classOf(object);
      name = info.name;
      if (name) this.left -= name.length + (info.builtin ? 2 * TAG_SIZE : 0);
      if (info.builtin) return captureBuiltin(this, object, info);
      // The rest of a ref is Vue's graph of dependencies.
      if (name && ownValue(object, '__v_isRef'))
        return this.object({ value: ownValue(object, '_value') }, 'Object', 'Ref');
      return this.object(object, 'Object', name);
    } catch {
      // A revoked proxy, a window of another origin, or an object that only poses as a platform's.
      this.#parents.length = depth;
      this.#path.length = path;
      this.left -= TAG_SIZE;
      return { $type: 'Opaque', class: name || 'Object' };
    }
  }

  #array(array: unknown[]): Captured {
    const stop = this.#enter(array, 'Array');
    if (stop) return stop;
    const length = ownValue(array, 'length') as number;
    const values = [];
    for (let index = 0; index < length && index < this.#limits.breadth; index++)
      values.push(read(array, index));
    const [items, omitted] = this.list(values, length);
    this.#parents.pop();
    if (omitted) items.push({ ...this.#cut(this.#spent ? 'budget' : 'breadth'), omitted });
    return items;
  }

  /** Returns how many keys it had room for. */
  #copy(object: object, keys: readonly string[], fields: Fields): number {
    let copied = 0;
    for (const key of keys) {
      const info = describeKey(key);
      if (!this.#hasRoom(copied, info.size)) break;
      const value = read(object, key);
      const shown = this.#rules.length > 0 || info.changed ? this.#keyIn(fields, info) : key;
      this.left -= info.size;
      const rule = info.rule || (info.isValue ? this.#pairRule(object) : '');
      this.#underId = info.isId;
      fields[shown] = value === GETTER ? this.#getter() : this.member(key, value, rule);
      this.#underId = false;
      copied++;
    }
    return copied;
  }

  /** Redaction can make two keys alike. */
  #keyIn(fields: Fields, { shown }: KeyInfo): string {
    const wanted = this.#rules.length > 0 ? redactText(shown, 300, this.#rules) : shown;
    let key = wanted;
    for (let count = 2; Object.hasOwn(fields, key); count++) key = `${wanted} (${count})`;
    this.left -= key.length - shown.length;
    return key;
  }

  /** For `{ name: 'password', value: 'abc' }`. */
  #pairRule(object: object): string {
    for (const key of NAME_KEYS) {
      const rule = namesSecret(ownValue(object, key), this.#rules);
      if (rule) return rule;
    }
    return '';
  }

  #string(text: string): string | { $type: 'String'; value: string; length: number } {
    const { length } = text;
    const spare = Math.max(this.#spare(), 20);
    let room = Math.min(this.#limits.stringLength, spare);
    if (length <= room && this.#rules.length === 0 && !mayHoldSecret(text)) {
      this.left -= length + 3;
      return text;
    }
    // Escapes and the marks of redaction make the JSON longer than the text.
    for (; ; room >>= 1) {
      let value = redactText(text, room, this.#rules);
      if (this.#underId && value === '[redacted:card-number]' && /^\d+$/.test(text)) value = text;
      const size = JSON.stringify(value).length + 1;
      if (size > spare + TAG_SIZE) continue;
      this.left -= size + (length > room ? TAG_SIZE : 0);
      return length > room ? { $type: 'String', value, length } : value;
    }
  }

  #enter(object: object, name: string): Captured | undefined {
    const parents = this.#parents;
    const level = parents.lastIndexOf(object);
    if (level >= 0) {
      this.left -= TAG_SIZE;
      return { $type: 'Cycle', up: parents.length - level };
    }
    if (parents.length >= this.#limits.depth) return this.#cut('depth', name);
    parents.push(object);
    return undefined;
  }

  /** What can be spent: each open level may yet need a mark of what it left out. */
  #spare(): number {
    return this.left - RESERVE - this.#parents.length * 2 * TAG_SIZE;
  }

  /** Once something does not fit, nothing after it is copied either. */
  #hasRoom(count: number, size = 0): boolean {
    if (this.#spare() <= size) this.#spent = true;
    return count < this.#limits.breadth && !this.#spent;
  }

  #cut(
    limit: 'depth' | 'breadth' | 'budget',
    name?: string,
  ): { $type: 'Cut'; limit: typeof limit; class?: string } {
    this.left -= TAG_SIZE + 10;
    return { $type: 'Cut', limit, class: name };
  }

  #tag($type: 'Number' | 'BigInt' | 'Symbol' | 'Function', text: string): Captured {
    this.left -= TAG_SIZE;
    return { $type, value: this.label(text) };
  }

  #hide(rule: string): Captured {
    this.left -= TAG_SIZE + rule.length;
    return { $type: 'Redacted', rule };
  }

  #getter(): Captured {
    this.left -= 20;
    return { $type: 'Getter' };
  }
}

const GETTER = Symbol();

function read(object: object, key: string | number): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(object, key);
  return descriptor?.get ? GETTER : descriptor?.value;
}

/** Listing a reactive proxy's keys would make the running effect depend on them; asking for its target does not. */
function withoutVue(object: object): object {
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

export const isScalar = (value: unknown): value is string | number =>
  typeof value === 'string' || typeof value === 'number';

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
