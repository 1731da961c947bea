import type { Capture } from './capture.ts';

export interface KeyList {
  /** The first keys, up to the breadth limit. */
  readonly keys: readonly string[];
  readonly count: number;
  /** They were listed at an earlier publish. */
  readonly isStale: boolean;
}

const HUGE = 2000;
const hugeObjects = new WeakMap<object, KeyList>();

export const isKnownAsHuge = (object: object): boolean => hugeObjects.has(object);

/** No engine can list some of an object's keys without listing them all, so a huge object pays for that once. */
export function listKeys(capture: Capture, object: object): KeyList {
  const { breadth } = capture.settings.limits;
  const known = hugeObjects.get(object);
  if (known && known.keys.length >= breadth) {
    return {
      keys: known.keys.slice(0, breadth),
      count: known.count,
      isStale: !capture.listedHere?.has(object),
    };
  }
  const all = Object.keys(object);
  const list = {
    keys: all.length > breadth ? all.slice(0, breadth) : all,
    count: all.length,
    isStale: false,
  };
  if (list.count > Math.max(HUGE, breadth)) {
    hugeObjects.set(object, list);
    capture.listedHere ??= new Set();
    capture.listedHere.add(object);
  }
  return list;
}
