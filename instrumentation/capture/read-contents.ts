/**
 * Looks into an object without running any of the app's code, apart from its `describe` function.
 * The traps of a proxy are the exception, since nothing can tell a proxy from its target.
 */
import type { CaptureSettings } from './capture.ts';
import { classOf } from './class-of.ts';
import type { Contents, FactsContents } from './contents.ts';
import { ownValue, valueOrGetter } from './own-value.ts';
import { readBuiltin } from './read-builtin.ts';
import { readLibraryValue } from './values/index.ts';
import { withoutVue } from './without-vue.ts';

export const isReference = (value: unknown): value is object =>
  (typeof value === 'object' && value !== null) || typeof value === 'function';

export const unreadable = (className = 'Object'): FactsContents => ({
  kind: 'facts',
  facts: { $type: 'Opaque', class: className },
});

/** The object that a reactive proxy stands for, or else the object itself. */
export function targetOf(reference: object): object {
  try {
    return typeof reference === 'function' ? reference : withoutVue(reference);
  } catch {
    return reference;
  }
}

/** `object` is the result of `targetOf`. */
export function readContents(object: object, { describe, limits }: CaptureSettings): Contents {
  if (!describe || typeof object === 'function') return readAsItIs(object, limits.breadth);
  let description: unknown;
  try {
    description = describe(object);
  } catch {
    // As if it had left the value alone.
  }
  if (description === undefined) return readAsItIs(object, limits.breadth);
  if (isReference(description)) return readAsItIs(targetOf(description), limits.breadth);
  return { kind: 'scalar', value: description };
}

function readAsItIs(object: object, breadth: number): Contents {
  let className: string | undefined;
  try {
    if (typeof object === 'function') {
      const name = ownValue(object, 'name');
      return { kind: 'text', $type: 'Function', text: typeof name === 'string' ? name : '' };
    }
    const { label, builtin } = classOf(object);
    className = label;
    const known = readLibraryValue(object, label);
    if (known) return known;
    if (Array.isArray(object)) return readArray(object, breadth);
    if (builtin) return readBuiltin(object, label ?? builtin, builtin);
    return { kind: 'fields', $type: 'Object', className, source: object };
  } catch {
    // A revoked proxy, a window of another origin, or an object that only poses as a platform's.
    return unreadable(className);
  }
}

function readArray(array: unknown[], breadth: number): Contents {
  const size = ownValue(array, 'length') as number;
  const values = [];
  for (let index = 0; index < size && index < breadth; index++) values.push(valueOrGetter(array, index));
  return { kind: 'items', $type: 'Array', size, values };
}
