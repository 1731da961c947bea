import type { ContextRecord } from '../store/records.ts';
import type { TraceStore } from '../store/trace-store.ts';
import { BatchError, parseBatch } from './parse-batch.ts';
import { SourceDecoder } from './source-decoder.ts';

const MAX_SOURCES = 5000;

/** Feeds a store with the batches of any number of sources. A batch that comes twice is taken once. */
export class BatchReader {
  /** While true, publishes are counted and not kept. Subscriptions are still followed. */
  paused = false;
  readonly #store: TraceStore;
  readonly #sources = new Map<string, SourceDecoder>();
  readonly #contexts = new Map<string, ContextRecord>();

  constructor(store: TraceStore) {
    this.#store = store;
    store.onSweep = ({ buses }) => {
      for (const source of this.#sources.values()) source.retain(buses);
    };
    store.watch(({ evicted, reset, subscriptions }) => {
      if (!reset && evicted.length === 0 && subscriptions.length === 0) return;
      for (const source of this.#sources.values()) source.release();
    });
  }

  /** How far each source has been read. */
  get cursors(): Record<string, number> {
    return Object.fromEntries([...this.#sources].map(([id, { seq }]) => [id, seq]));
  }

  /** Throws a `BatchError`, and changes nothing, if the batch is not sound. */
  read(message: unknown, pageUrl?: string): { source: string; seq: number } {
    const batch = parseBatch(message);
    const { id, ...fields } = batch.context;
    let source = this.#sources.get(batch.source);
    if (!source) {
      if (this.#sources.size >= MAX_SOURCES) {
        throw new BatchError(`the trace already has ${MAX_SOURCES} contexts. Reload without Preserve log`);
      }
      const context = this.#contexts.get(id) ?? this.#store.addContext(fields);
      source = new SourceDecoder(this.#store, context, pageUrl ?? context.url);
      this.#contexts.set(id, context);
      this.#sources.set(batch.source, source);
    }
    if (batch.seq === 0 || batch.seq > source.seq) {
      source.seq = Math.max(source.seq, batch.seq);
      Object.assign(source.context, fields);
      this.#store.commit(source.decode(batch, this.paused));
    }
    return { source: batch.source, seq: batch.seq };
  }

  /** Ends the subscriptions of a source whose context went away. */
  leave(sourceId: string, time: number): void {
    const source = this.#sources.get(sourceId);
    if (source) this.#store.commit(source.leave(time));
  }

  /** Empties the store and forgets how far the sources were read. */
  reset(): void {
    this.#sources.clear();
    this.#contexts.clear();
    this.#store.reset();
  }
}
