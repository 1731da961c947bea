import type { Contents } from '../contents.ts';
import type { ValueReader } from './value-reader.ts';
import { vueRef } from './vue-ref.ts';

const READERS: readonly ValueReader[] = [vueRef];

/** What the first reader that knows this object makes of it. */
export function readLibraryValue(object: object, className: string | undefined): Contents | undefined {
  for (const reader of READERS) {
    const contents = reader(object, className);
    if (contents) return contents;
  }
  return undefined;
}
