/**
 * Copies one value: redacted, within the limits, and without running any of the app's code.
 * The traps of a proxy are the exception, since nothing can tell a proxy from its target.
 */
import type { Captured } from '../../trace/captured.ts';
import { ALLOW_LIST, hidingRule, isExempt } from '../redact/rules.ts';
import { captureBuiltin } from './capture-builtin.ts';
import { captureArray, captureObject } from './capture-members.ts';
import { captureScalar, hidden, tagged } from './capture-scalar.ts';
import { type Capture, TAG_SIZE } from './capture.ts';
import { classOf } from './class-of.ts';
import { GETTER, ownValue } from './own-value.ts';
import { withoutVue } from './without-vue.ts';

const CONTAINERS = /^(Map|Set|Error|Event|Headers|FormData)$/;

/** A value under a key, which the rules may hide whole. `keyRule` is the built-in rule that would. */
export function captureMember(
  capture: Capture,
  key: string | undefined,
  value: unknown,
  keyRule?: string,
): Captured {
  if (value === GETTER) {
    capture.spend(20);
    return { $type: 'Getter' };
  }
  if (!capture.hasRules) {
    return keyRule && !isBlank(value) ? hidden(capture, keyRule) : captureValue(capture, value);
  }
  if (key !== undefined) capture.path.push(key);
  const rule = ruleFor(capture, value, keyRule);
  const captured = rule ? hidden(capture, rule) : captureValue(capture, value);
  if (key !== undefined) capture.path.pop();
  return captured;
}

/** The rule that hides the value at the capture's path, when the app has rules of its own. */
function ruleFor({ rules, path }: Capture, value: unknown, keyRule: string | undefined): string | undefined {
  const appRule = hidingRule(rules, path, value);
  // An allow-list lets containers through, to reach the keys inside them.
  if (appRule === ALLOW_LIST && !keyRule && isContainer(value)) return undefined;
  if (appRule) return appRule;
  return isExempt(path.at(-1), rules) || isBlank(value) ? undefined : keyRule;
}

export function captureValue(capture: Capture, value: unknown): Captured {
  const isReference = (typeof value === 'object' && value !== null) || typeof value === 'function';
  return isReference ? captureReference(capture, value) : captureScalar(capture, value);
}

function captureReference(capture: Capture, reference: object): Captured {
  capture.spend(5);
  if (capture.isSpent) return capture.cut('budget');
  const depth = capture.parents.length;
  const steps = capture.path.length;
  let className: string | undefined;
  try {
    if (typeof reference === 'function') {
      const name = ownValue(reference, 'name');
      return tagged(capture, 'Function', typeof name === 'string' ? name : '');
    }
    const object = withoutVue(reference);
    if (Array.isArray(object)) return captureArray(capture, object);
    const { name, builtin } = classOf(object);
    className = name;
    if (name === undefined) return captureObject(capture, object, 'Object');
    capture.spend(name.length);
    if (builtin) return captureBuiltin(capture, object, name, builtin);
    // The rest of a ref is Vue's graph of dependencies.
    if (ownValue(object, '__v_isRef')) {
      return captureObject(capture, { value: ownValue(object, '_value') }, 'Object', 'Ref');
    }
    return captureObject(capture, object, 'Object', name);
  } catch {
    // A revoked proxy, a window of another origin, or an object that only poses as a platform's.
    capture.parents.length = depth;
    capture.path.length = steps;
    capture.spend(TAG_SIZE);
    return { $type: 'Opaque', class: className ?? 'Object' };
  }
}

/** These tell whether there was a secret, which helps, and nothing of what it was. */
const isBlank = (value: unknown): boolean => value == null || value === '' || typeof value === 'boolean';

function isContainer(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  try {
    const { builtin } = classOf(value);
    return builtin === undefined || CONTAINERS.test(builtin);
  } catch {
    return false;
  }
}
