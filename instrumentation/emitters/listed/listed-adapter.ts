import type { Adapter } from '../adapter.ts';
import type { Tracing } from '../tracing.ts';
import { type FindEmitter, listedEmitterOf } from './listed-emitter.ts';
import type { ListedLibrary } from './listed-library.ts';
import { tracedListMethod } from './list-methods.ts';
import { patchPublish } from './patch-publish.ts';

/** Replaces all the methods that `library` names. By default, the emitter of a call is its `this`. */
export function traceListed(
  tracing: Tracing,
  library: ListedLibrary,
  findEmitter: FindEmitter = (receiver) => listedEmitterOf(receiver, library),
): void {
  patchPublish(tracing, library, findEmitter);
  for (const role of ['subscribe', 'prepend', 'unsubscribe', 'inspect'] as const)
    tracing.patch(library[role] ?? [], (original) => tracedListMethod(original, role, library, findEmitter));
  // Finding an emitter adopts the listeners that it has already.
  if (!tracing.isPrototype) findEmitter(tracing.target, []);
}

/** Makes an adapter from the description of a library whose lists of listeners can be read. */
export const listedAdapter = <Self extends object>(
  recognises: Adapter['recognises'],
  library: ListedLibrary<Self>,
): Adapter => ({ recognises, trace: (tracing) => traceListed(tracing, library) });
