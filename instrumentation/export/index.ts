import type { Trace } from '../../trace/format.ts';
import { createResolver } from '../../trace/source/resolver.ts';
import { toTrace } from '../../trace/store/to-trace.ts';
import { TraceStore } from '../../trace/store/trace-store.ts';
import { BatchReader } from '../../trace/wire/batch-reader.ts';
import { BatchError } from '../../trace/wire/parse-batch.ts';
import { hubOf, reachableRealms, realmUrl } from '../../trace/wire/realms.ts';
import { realmLoader } from './realm-loader.ts';

export type * from '../../trace/format.ts';

/**
 * The page's buffer as a trace, with sites resolved through source maps. It needs no extension, and works in
 * a browser and in Node. The trace holds what had happened by the time of the call, here, in same-origin frames
 * and in traced workers.
 *
 * @example
 * writeFileSync('trace.json', JSON.stringify(await exportTrace()));
 */
export async function exportTrace(): Promise<Trace> {
  const store = new TraceStore({ resolve: createResolver(realmLoader()), capacity: Infinity });
  const reader = new BatchReader(store);
  const batches: string[] = [];
  // Through the hubs, and not an import, so that every copy of the library is read.
  const endpoints = reachableRealms(globalThis).flatMap((realm) => hubOf(realm)?.endpoints ?? []);
  await Promise.all(
    endpoints.map(async (endpoint) =>
      endpoint({ reader: 'export', type: 'read' }, (batch) => batches.push(batch)),
    ),
  );
  const refusals = new Set<string>();
  for (const batch of batches) {
    try {
      reader.read(batch, globalThis.process?.versions?.node ? undefined : realmUrl(globalThis));
    } catch (error) {
      if (!(error instanceof BatchError)) throw error;
      refusals.add(`A batch was left out: ${error.message}.`);
    }
  }
  if (refusals.size > 0) {
    const context = store.contexts[0];
    if (!context) throw new Error(`pubscope: exportTrace read nothing. ${[...refusals].join(' ')}`);
    context.note = [context.note ?? [], ...refusals].flat().join(' ');
  }
  await store.settled();
  return toTrace(store);
}
