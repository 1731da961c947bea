import type { Contents } from '../contents.ts';
import { MAX_PROTOTYPES, prototypeOf } from '../own-value.ts';

/** Runs none of the app's code, and leaves no mark on the value or on a running reaction. */
export type Read = (object: object, className: string | undefined) => Contents | undefined;

/** Knows one library's classes by their shape, since a minifier renames them. Asked once for each prototype. */
export type ValueReader = (prototype: object) => Read | undefined;

/** The prototype that defines `key`. Its methods are the library's own, whatever a subclass overrides. */
export function ownerOf(prototype: object, key: PropertyKey): object | undefined {
  let link: object | null = prototype;
  for (let steps = 0; link && steps < MAX_PROTOTYPES; steps++) {
    if (Object.hasOwn(link, key)) return link;
    link = prototypeOf(link);
  }
  return undefined;
}

export const fields = (className: string | undefined, source: object): Contents => ({
  kind: 'fields',
  $type: 'Object',
  className,
  source,
});

export const text = (className: string, value: string): Contents => ({
  kind: 'text',
  $type: 'Text',
  className,
  text: value,
});
