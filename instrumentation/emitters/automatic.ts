/** Remembers what the plugin traced, so that tracing by hand can replace it. */
import { ownValue } from '../capture/own-value.ts';
import { chainOf, isFunction, memberOf, methodNames, owns, PATCHED } from './members.ts';

const replacements = new WeakSet<object>();
const tracedAtDefinition = new WeakSet<object>();

/** Call it once `target` is traced. `isNew` says that nothing can have subscribed yet. */
export function noteAutomatic(target: object, { isNew }: { isNew: boolean }): void {
  if (isNew) tracedAtDefinition.add(target);
  for (const name of Object.getOwnPropertyNames(target)) {
    const method = ownValue(target, name);
    if (isFunction(method) && PATCHED in method) replacements.add(method);
  }
}

export const wasTracedAtDefinition = (self: object): boolean =>
  chainOf(self).some((link) => tracedAtDefinition.has(link));

/** Gives `target` the untraced methods back, so that it can be traced in another way. False if it has them all. */
export function undoAutomatic(target: object): boolean {
  const names = methodNames(target).filter((name) => replacements.has(memberOf(target, name) as object));
  for (const name of names) {
    const value = ownValue(memberOf(target, name) as object, PATCHED);
    Reflect.defineProperty(
      target,
      name,
      owns(target, name) ? { value } : { value, writable: true, configurable: true },
    );
  }
  return names.length > 0;
}
