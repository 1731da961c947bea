import { readableUrl } from '../source/readable-location.ts';
import type { ContextRecord } from '../store/records.ts';
import type { TraceStore } from '../store/trace-store.ts';
import { MessageJoin } from './message-join.ts';
import { OverheadMeter } from './overhead-meter.ts';
import { BatchError, parseBatch } from './parse-batch.ts';
import { SourceDecoder } from './source-decoder.ts';

const MAX_SOURCES = 5000;
/** For the descriptions of all contexts together, in characters. */
const MAX_DESCRIPTIONS = 20_000_000;

/** Feeds a store with the batches of any number of sources. A batch that comes twice is taken once. */
export class BatchReader {
  /** While true, publishes are counted and not kept. Subscriptions are still followed. */
  paused = false;
  readonly meter = new OverheadMeter();
  readonly #store: TraceStore;
  readonly #sources = new Map<string, SourceDecoder>();
  readonly #messages = new MessageJoin();
  readonly #contexts = new Map<string, ContextRecord>();
  readonly #members = new Map<ContextRecord, SourceDecoder[]>();
  /** The longest description that each context has given, by its id. */
  readonly #described = new Map<string, number>();
  #descriptions = 0;

  constructor(store: TraceStore) {
    this.#store = store;
    store.onSweep = ({ buses }) => {
      for (const source of this.#sources.values()) source.retain(buses);
    };
    store.watch(({ evicted, reset }) => {
      if (reset) this.#messages.clear();
      if (reset) for (const source of this.#sources.values()) source.forgetPublishes();
      for (const publish of evicted) {
        for (const source of this.#members.get(publish.bus.context) ?? []) source.forget(publish);
      }
    });
  }

  /** How far each source has been read. */
  get cursors(): Record<string, number> {
    return Object.fromEntries([...this.#sources].map(([id, { position }]) => [id, position.seq]));
  }

  /** Throws a `BatchError`, and changes nothing, if the batch is not sound. */
  read(message: unknown, pageUrl?: string): { source: string; seq: number; needsSnapshot: boolean } {
    const batch = parseBatch(message);
    const { id, url, ...rest } = batch.context;
    const fields = { ...rest, url: readableUrl(url) };
    let source = this.#sources.get(batch.source);
    if (source && source.context !== this.#contexts.get(id))
      throw new BatchError('its source has changed context');
    const described = this.#described.get(id) ?? 0;
    const growth = Math.max(0, JSON.stringify(fields).length - described);
    if (this.#descriptions + growth > MAX_DESCRIPTIONS) throw new BatchError('its "context" is too long');
    if (!source) {
      if (this.#sources.size >= MAX_SOURCES) {
        throw new BatchError(`the trace already has ${MAX_SOURCES} contexts. Reload without Preserve log`);
      }
      const context = this.#contexts.get(id) ?? this.#store.addContext(fields);
      source = new SourceDecoder(this.#store, context, pageUrl ?? url, this.#messages);
      this.#contexts.set(id, context);
      this.#sources.set(batch.source, source);
      this.#members.set(context, [...(this.#members.get(context) ?? []), source]);
    }
    this.#described.set(id, described + growth);
    this.#descriptions += growth;
    const { position } = source;
    // Even a repeat shows that the context is there.
    if (source.hasLeft) this.#store.commit(source.resume());
    if (!position.isOutdated(batch)) Object.assign(source.context, fields);
    if (position.advance(batch)) {
      this.meter.add(source.context, batch, performance.now());
      this.#store.commit(source.decode(batch, this.paused));
    }
    return { source: batch.source, seq: batch.seq, needsSnapshot: position.needsSnapshot };
  }

  /** Ends the subscriptions of a source whose context went away. */
  leave(sourceId: string, time: number): void {
    const source = this.#sources.get(sourceId);
    if (!source) return;
    this.meter.forget(source.context);
    this.#store.commit(source.leave(time));
  }

  /** Empties the store and forgets how far the sources were read. */
  reset(): void {
    this.meter.reset();
    this.#sources.clear();
    this.#contexts.clear();
    this.#members.clear();
    this.#described.clear();
    this.#descriptions = 0;
    this.#store.reset();
  }
}
