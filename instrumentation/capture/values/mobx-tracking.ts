import { isKnownAsHuge } from '../list-keys.ts';
import { ownValue } from '../own-value.ts';

interface MobxGlobals {
  /** Stays, as 0, after `isolateGlobalState` takes `__mobxGlobals` away. */
  readonly __mobxInstanceCount?: number;
  readonly __mobxGlobals?: { trackingDerivation: unknown; allowStateReads: boolean };
}

/** Each copy of MobX keeps an observable's state under a symbol of its own. These have been met. */
const stateKeys: symbol[] = [];

let isLoaded = false;

/** Call it once for each payload: asking a window for a property that it lacks is too slow for each object. */
export function lookForMobx(): void {
  isLoaded = (globalThis as MobxGlobals).__mobxInstanceCount !== undefined;
}

export const isMobxLoaded = (): boolean => isLoaded;

/** Calls `read` with no reaction listening, and no warning of a read outside one. */
export function untracked<T>(read: (object: object) => T, object: object): T {
  const globals = (globalThis as MobxGlobals).__mobxGlobals;
  if (!globals) return read(object);
  const { trackingDerivation, allowStateReads } = globals;
  globals.trackingDerivation = null;
  globals.allowStateReads = true;
  try {
    return read(object);
  } finally {
    globals.trackingDerivation = trackingDerivation;
    globals.allowStateReads = allowStateReads;
  }
}

/** Asking for a descriptor is the one read that MobX's proxies do not trap. */
export function knownStateOf(object: object): object | undefined {
  const key = stateKeys.find((each) => Object.hasOwn(object, each));
  return key && (ownValue(object, key) as object);
}

/** What MobX calls an observable's administration. */
export function stateOf(object: object): object | undefined {
  const state = knownStateOf(object);
  // Listing an object's symbols costs in proportion to all its keys.
  if (state || isKnownAsHuge(object)) return state;
  const symbols = untracked(Object.getOwnPropertySymbols, object);
  const key = symbols.find(({ description }) => description === 'mobx administration');
  if (key) stateKeys.push(key);
  return key && knownStateOf(object);
}
