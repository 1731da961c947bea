import { isObject, type Method } from './adapter.ts';
import { isFunction } from './app-call.ts';

const RELEASES = ['dispose', 'unsubscribe', 'off', 'remove', 'detach', 'cancel', Symbol.dispose];

const thenCalling = (release: Method, released: () => void): Method =>
  new Proxy(release, {
    apply(_, self, args: unknown[]) {
      const result = release.apply(self, args);
      released();
      return result;
    },
  });

/** Takes what a subscribe method returned, and gives the app one that also calls `released` when it is used. */
export function onRelease(handle: unknown, released: () => void): unknown {
  if (isFunction(handle)) return thenCalling(handle, released);
  if (!isObject(handle)) return handle;
  for (const name of RELEASES) {
    const release: unknown = name && Reflect.get(handle, name);
    if (!isFunction(release)) continue;
    Reflect.defineProperty(handle, name, {
      value: thenCalling(release, released),
      writable: true,
      configurable: true,
    });
  }
  return handle;
}
