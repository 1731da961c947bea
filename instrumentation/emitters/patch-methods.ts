/** What an emitter needs beyond `patchMethod`: plain functions, which cost less than proxies, aliases, and a mark. */
import { inheritedValue, ownValue, prototypeOf } from '../capture/own-value.ts';
import { defineMethod } from '../patch/patch-method.ts';
import { keepingFrame } from './keep-frame.ts';
import { definitionsOf, getterOf, isFunction, memberOf, type Method, owns, PATCHED } from './members.ts';

/** Makes the method that stands in for `original`. `name` is the first of its names. */
export type Replace = (original: Method, name: string) => Method;

export const isPatched = (target: object, name: string): boolean =>
  definitionsOf(target, name).some((method) => PATCHED in method);

const readingEachTime = (target: object, getter: () => unknown): Method =>
  function (...args) {
    return (getter.call(target) as Method).apply(this, args);
  };

/**
 * Calls what `target` would inherit now, since other tools, such as `node:domain`, patch a prototype whenever they
 * load. `names` are aliases, and `onParted` is called once they no longer are.
 */
function inheriting(target: object, names: string[], original: Method, onParted: () => void): Method {
  const parent = prototypeOf(target) as Record<string, unknown>;
  const name = names[0]!;
  const isAlias = (alias: string): boolean => parent[alias] === parent[name];
  function inherited(this: unknown, ...args: unknown[]): unknown {
    if (names.length > 1 && !names.every(isAlias)) onParted();
    const current = parent[name];
    if (current === original || !isFunction(current)) return original.apply(this, args);
    // A prototype that was traced later would record the call again.
    const untraced = ownValue(current, PATCHED);
    return (isFunction(untraced) ? untraced : current).apply(this, args);
  }
  return Object.defineProperty(inherited, 'length', { value: original.length });
}

/** Gives a replacement the name, length and properties of the original. */
function disguise(method: Method, original: Method, callOriginal: Method): Method {
  const replacement = keepingFrame(method);
  Object.defineProperties(replacement, {
    name: { value: original.name },
    length: { value: original.length },
    [PATCHED]: { value: callOriginal },
  });
  // Such as the `cancel` of a debounced method.
  if (Object.keys(original).length > 0) Object.setPrototypeOf(replacement, original);
  return replacement;
}

/** Replaces those of the methods that exist. Aliases stay aliases, and no key becomes enumerable. */
export function patchMethods(target: object, names: readonly string[], replace: Replace): void {
  const replacements = new Map<Method, Method>();
  const inherited = names.filter((name) => !owns(target, name));

  function callerOf(name: string, original: Method): Method {
    const aliases = inherited.filter((each) => inheritedValue(target, each) === original);
    if (!aliases.includes(name)) return original;
    return inheriting(target, aliases, original, () => {
      for (const alias of aliases) {
        if (ownValue(target, alias) !== replacements.get(original)) continue;
        const callAlias = inheriting(target, [alias], original, () => {});
        defineMethod(target, alias, disguise(replace(callAlias, alias), original, callAlias));
      }
    });
  }

  for (const name of names) {
    const original = memberOf(target, name);
    if (!isFunction(original) || PATCHED in original) continue;
    // Looked for after the reading, since a getter that binds a method often leaves a plain property behind.
    const getter = getterOf(target, name);
    const callOriginal = getter ? readingEachTime(target, getter) : callerOf(name, original);
    const value = replacements.get(original) ?? disguise(replace(callOriginal, name), original, callOriginal);
    replacements.set(original, value);
    if (!defineMethod(target, name, value)) {
      throw new TypeError(
        `pubscope: the emitter's ${name} method cannot be replaced. Pass the emitter before it is frozen or sealed, or pass its class to traced().`,
      );
    }
  }
}
