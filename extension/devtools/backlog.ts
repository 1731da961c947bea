/**
 * DevTools makes the panel only when its tab is first shown. Until then the DevTools page keeps, for Preserve
 * log, the batches of documents that are left. Those still on show have their own buffers.
 */
import { BatchError, parseBatch } from '../../trace/wire/parse-batch.ts';
import { READER } from '../port-messages.ts';
import { type TabDocument, TabPorts } from '../tab-ports.ts';

interface Kept {
  readonly url: string;
  readonly batches: string[];
}

/** Characters. */
const MAX_SIZE = 32_000_000;

const openChannel = () => new BroadcastChannel(`backlog:${chrome.devtools.inspectedWindow.tabId}`);

/** Returns a function that stops recording and gives what was kept. */
export function recordBacklog(muted: readonly string[], thin: boolean): () => Kept[] {
  const visits = new Map<string, Kept>();
  let size = 0;

  function keep({ visit, url }: TabDocument, batch: unknown): void {
    if (typeof batch !== 'string') return;
    if (!visits.has(visit)) visits.set(visit, { url, batches: [] });
    visits.get(visit)!.batches.push(batch);
    size += batch.length;
    // A document's last batch goes last of all, because it tells how many publishes were dropped.
    for (const least of [1, 0]) {
      for (const [id, { batches }] of visits) {
        if (size <= MAX_SIZE) return;
        while (size > MAX_SIZE && batches.length > least) {
          const oldest = batches.shift()!;
          size -= oldest.length;
        }
        if (batches.length === 0) visits.delete(id);
      }
    }
  }

  const ports = new TabPorts({
    open: (from, send) => ({
      start: () => send({ reader: READER, type: 'start', cursors: {}, muted, thin }),
      receive(batch) {
        keep(from, batch);
        try {
          const { source, seq } = parseBatch(batch);
          send({ reader: READER, type: 'ack', source, seq });
        } catch (error) {
          // The panel will refuse it, and say why.
          if (!(error instanceof BatchError)) throw error;
        }
      },
      close() {},
    }),
    parting: keep,
  });

  return () => {
    for (const { visit } of ports.documents) visits.delete(visit);
    ports.stop();
    const kept = [...visits.values()];
    visits.clear();
    return kept;
  };
}

/** In the DevTools page. */
export function offerBacklog(take: () => Kept[]): void {
  const channel = openChannel();
  channel.addEventListener('message', () => channel.postMessage(take()));
}

/** In the panel. */
export function takeBacklog(): Promise<Kept[]> {
  const channel = openChannel();
  channel.postMessage(null);
  return new Promise((resolve) =>
    channel.addEventListener('message', ({ data }: MessageEvent<Kept[]>) => {
      channel.close();
      resolve(data);
    }),
  );
}
