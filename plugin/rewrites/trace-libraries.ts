import { definitionsOf, hookOwner } from '../emitters/definitions.ts';
import { hookCall } from '../emitters/hook-call.ts';
import { isExcluded } from '../emitters/is-excluded.ts';
import { LIBRARIES } from '../emitters/libraries/index.ts';
import type { Library } from '../emitters/library.ts';
import type { Rewrite } from '../rewrite.ts';

/** In characters: enough for the telling part of each library's method, with its comments. */
const BODY_LENGTH = 1500;

/** The offsets of the library's telling method, one for each copy. */
export function copiesOf({ mark, method, body }: Library, code: string): number[] {
  if (!code.includes(mark)) return [];
  return definitionsOf(code, [method]).filter((at) => body.test(code.slice(at, at + BODY_LENGTH)));
}

/** Traces each known emitter where it is defined, and so before anything subscribes. */
export const traceLibraries: Rewrite = (file, options) => {
  if (isExcluded(file.packageName, options)) return;
  for (const library of LIBRARIES) {
    if (library.packages.some((name) => isExcluded(name, options))) continue;
    const call = hookCall(library.hasUsualMethods ? 'usualBus' : 'emitter');
    for (const offset of copiesOf(library, file.code)) hookOwner(file, offset, call);
  }
};
