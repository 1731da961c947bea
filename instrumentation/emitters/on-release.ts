import { RELEASE, SURE_SUBSCRIBE } from '../../trace/vocabulary.ts';
import { inheritedValue } from '../capture/own-value.ts';
import { duringUnsubscribe } from '../recorder/unsubscribing.ts';
import { definitionsOf, isFunction, isObject, type Method } from './members.ts';

const RELEASES = [...RELEASE, Symbol.dispose];

const releases = new WeakMap<object, Method>();

/** The bus's own function, if the app was given this one in its place. */
export function originalHandle(value: unknown): unknown {
  if (!isObject(value)) return value;
  return releases.get(value) ?? value;
}

function thenCalling(release: Method, released: () => void): Method {
  function apply(_: Method, self: unknown, args: unknown[]): unknown {
    return duringUnsubscribe(apply, undefined, () => {
      const result = release.apply(self, args);
      released();
      return result;
    });
  }
  const standIn = new Proxy(release, { apply });
  releases.set(standIn, release);
  return standIn;
}

/** Takes what a subscribe method returned, and gives the app one that also calls `released` when it is used. */
export function onRelease(handle: unknown, released: () => void): unknown {
  if (isFunction(handle)) return thenCalling(handle, released);
  // An emitter that is returned for chaining has an `off` too, which is about other listeners.
  if (!isObject(handle) || SURE_SUBSCRIBE.some((name) => definitionsOf(handle, name).length > 0))
    return handle;
  for (const name of RELEASES) {
    // Older engines have no `Symbol.dispose`.
    if (name === undefined) continue;
    const release = inheritedValue(handle, name);
    // A handle that is returned again and again must not gain a layer each time.
    if (!isFunction(release) || releases.has(release)) continue;
    Reflect.defineProperty(handle, name, {
      value: thenCalling(release, released),
      writable: true,
      configurable: true,
    });
  }
  return handle;
}
