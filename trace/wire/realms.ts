/** How a reader inside a page finds the library in the frames that it may look into. */
import { type Hub, HUB_KEY } from './protocol.ts';

interface Realm {
  readonly window?: unknown;
  readonly origin?: string;
  readonly location?: { readonly href: string };
}

export const hubOf = (realm: object): Hub | undefined =>
  Reflect.get(realm, Symbol.for(HUB_KEY)) as Hub | undefined;

function isReachable(realm: object): boolean {
  try {
    hubOf(realm);
    return true;
  } catch {
    return false;
  }
}

/** `realm` and the same-origin frames below it, at any depth. */
export function reachableRealms<R extends Realm>(realm: R): R[] {
  const found = isReachable(realm) ? [realm] : [];
  if (!realm.window) return found;
  // By index, since an app's global `length` would hide the count. Past the end, another origin's window throws.
  try {
    for (let index = 0; ; index++) {
      const frame = Reflect.get(realm, index) as R | undefined;
      if (!frame) break;
      found.push(...reachableRealms(frame));
    }
  } catch {
    return found;
  }
  return found;
}

/** A `srcdoc` or blank frame has its parent's origin, and a URL that says nothing. */
export function realmUrl({ location, origin }: Realm): string | undefined {
  return location?.href.startsWith('about:') ? `${origin}/` : location?.href;
}
