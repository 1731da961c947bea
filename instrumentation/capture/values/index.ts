import type { Contents } from '../contents.ts';
import { prototypeOf } from '../own-value.ts';
import { dayjs } from './dayjs.ts';
import { decimal } from './decimal.ts';
import { immutable } from './immutable.ts';
import { mobxBox, readObservable } from './mobx.ts';
import { nodeNetwork } from './node-network.ts';
import { temporal } from './temporal.ts';
import type { Read, ValueReader } from './value-reader.ts';
import { vueRef } from './vue-ref.ts';

const READERS: readonly ValueReader[] = [immutable, temporal, decimal, dayjs, nodeNetwork, mobxBox, vueRef];

const known = new WeakMap<object, Read>();

/** What the first reader that knows this object makes of it. */
export function readLibraryValue(object: object, className: string | undefined): Contents | undefined {
  const prototype = prototypeOf(object);
  try {
    const isPlain = !prototype || prototype === Object.prototype || prototype === Array.prototype;
    const contents = isPlain ? undefined : readerOf(prototype)(object, className);
    // MobX makes any object observable, so no prototype tells.
    return contents ?? readObservable(object, className);
  } catch {
    // It only looks like the library's, and is shown as any other object.
    return undefined;
  }
}

function readerOf(prototype: object): Read {
  let read = known.get(prototype);
  if (!read) {
    for (const reader of READERS) read ??= reader(prototype);
    read ??= () => undefined;
    known.set(prototype, read);
  }
  return read;
}
