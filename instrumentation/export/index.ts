import type { Trace } from '../../trace/format.ts';
import { createResolver } from '../../trace/source/resolver.ts';
import { toTrace } from '../../trace/store/to-trace.ts';
import { TraceStore } from '../../trace/store/trace-store.ts';
import { BatchReader } from '../../trace/wire/batch-reader.ts';
import { type Hub, HUB_KEY } from '../../trace/wire/protocol.ts';
import { realmLoader } from './realm-loader.ts';

export type * from '../../trace/format.ts';

/**
 * The page's buffer as a trace, with sites resolved through source maps. It needs no extension, and works in
 * a browser and in Node. The trace holds what had happened by the time of the call.
 *
 * @example
 * writeFileSync('trace.json', JSON.stringify(await exportTrace()));
 */
export async function exportTrace(): Promise<Trace> {
  const store = new TraceStore({ resolve: createResolver(realmLoader()), capacity: Infinity });
  const reader = new BatchReader(store);
  // Through the hub, and not an import, so that every copy of the library in this realm is read.
  const hub = Reflect.get(globalThis, Symbol.for(HUB_KEY)) as Hub | undefined;
  const batches: string[] = [];
  await Promise.all(
    (hub?.endpoints ?? []).map(async (endpoint) =>
      endpoint({ reader: 'export', type: 'read' }, (batch) => batches.push(batch)),
    ),
  );
  for (const batch of batches) reader.read(batch);
  await store.settled();
  return toTrace(store);
}
