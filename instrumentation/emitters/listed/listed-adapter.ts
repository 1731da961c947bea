import type { Adapter } from '../adapter.ts';
import { listedEmitterOf } from './listed-emitters.ts';
import type { ListedLibrary } from './listed-library.ts';
import { patchListMethods } from './patch-list-methods.ts';
import { patchPublish } from './patch-publish.ts';

/** Makes an adapter from the description of a library whose lists of listeners can be read. */
export function listedAdapter<Self extends object>(
  recognises: Adapter['recognises'],
  library: ListedLibrary<Self>,
): Adapter {
  return {
    recognises,
    trace(tracing) {
      patchPublish(tracing, library);
      patchListMethods(tracing, library, 'subscribe');
      patchListMethods(tracing, library, 'prepend');
      patchListMethods(tracing, library, 'subscribeToOther');
      patchListMethods(tracing, library, 'unsubscribe');
      patchListMethods(tracing, library, 'inspect');
      // Adopts the listeners that it has already.
      if (!tracing.isPrototype) listedEmitterOf(tracing.target, library);
    },
  };
}
