import { keepingFrame } from './keep-frame.ts';
import { definitionsOf, getterOf, isFunction, memberOf, type Method, owns } from './members.ts';

/** Shared by all copies of the library, so that only one of them traces an emitter. */
const PATCHED = Symbol.for('pubscope.patched');

export const isPatched = (target: object, name: string): boolean =>
  definitionsOf(target, name).some((method) => PATCHED in method);

const readingEachTime = (target: object, getter: () => unknown): Method =>
  function (...args) {
    return (getter.call(target) as Method).apply(this, args);
  };

/** Gives a replacement the name, length and properties of the original. */
function disguise(method: Method, original: Method): Method {
  const replacement = keepingFrame(method);
  Object.defineProperties(replacement, {
    name: { value: original.name },
    length: { value: original.length },
    [PATCHED]: { value: true },
  });
  // Such as the `cancel` of a debounced method.
  if (Object.keys(original).length > 0) Object.setPrototypeOf(replacement, original);
  return replacement;
}

/** Replaces those of the methods that exist. Aliases stay aliases, and no key becomes enumerable. */
export function patchMethods(
  target: object,
  names: readonly string[],
  replace: (original: Method) => Method,
): void {
  const replacements = new Map<Method, Method>();
  for (const name of names) {
    const original = memberOf(target, name);
    if (!isFunction(original) || PATCHED in original) continue;
    // Looked for after the reading, since a getter that binds a method often leaves a plain property behind.
    const getter = getterOf(target, name);
    const callOriginal = getter ? readingEachTime(target, getter) : original;
    const value = replacements.get(original) ?? disguise(replace(callOriginal), original);
    replacements.set(original, value);
    const isOwnField = owns(target, name) && !getter;
    const descriptor = isOwnField ? { value } : { value, writable: true, configurable: true };
    const wasReplaced = Reflect.defineProperty(target, name, descriptor);
    if (!wasReplaced) {
      throw new TypeError(
        `pubscope: the emitter's ${name} method cannot be replaced. Pass the emitter before it is frozen or sealed, or pass its class to traced().`,
      );
    }
  }
}
