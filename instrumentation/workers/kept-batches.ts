import { type Batch, PROTOCOL, SNAPSHOT_SEQ, type WireContext } from '../../trace/wire/protocol.ts';
import { recorder } from '../recorder/recorder.ts';
import { type BatchHeader, emptyTables, encodeBatch, headerOf } from '../recorder/stream/encode-batch.ts';
import { randomId } from '../recorder/stream/hub.ts';

interface Kept {
  readonly text: string;
  readonly source: string;
  readonly seq: number;
  readonly total: number;
  readonly home: Set<Kept>;
}

/** Of all workers, oldest first. They share one `limits.bufferSize`, however many the app makes. */
const allKept = new Set<Kept>();
let size = 0;

function drop(kept: Kept): void {
  allKept.delete(kept);
  kept.home.delete(kept);
  size -= kept.text.length;
}

/** The owner's copy of what one worker has sent, including that of the workers inside it. */
export class KeptBatches {
  readonly #kept = new Set<Kept>();
  readonly #latest = new Map<string, BatchHeader>();
  readonly #unknownId = randomId();

  get empty(): boolean {
    return this.#latest.size === 0;
  }

  /** Returns the batch's place in its stream. */
  add(text: string): Pick<Batch, 'source' | 'seq'> {
    const header = headerOf(text);
    const { source, total, cleared } = header;
    const before = this.#latest.get(source);
    const seq = Math.max(header.seq, before?.seq ?? 0);
    if (total >= (before?.total ?? 0)) this.#latest.set(source, { ...header, seq });
    if (cleared > (before?.cleared ?? 0)) {
      for (const kept of this.#kept) if (kept.source === source && kept.total <= cleared) drop(kept);
    }
    if (seq > (before?.seq ?? 0)) {
      const kept = { text, source, seq, total, home: this.#kept };
      this.#kept.add(kept);
      allKept.add(kept);
      size += text.length;
    }
    for (const kept of allKept) {
      if (size <= recorder.settings.limits.bufferSize) break;
      drop(kept);
    }
    return header;
  }

  /**
   * What lies beyond `cursors`, then for each source a batch that carries `note` and the count of publishes, so
   * that what is no longer kept counts as dropped. `endedAt` ends the subscriptions.
   */
  replay(cursors: Record<string, number>, note: string, endedAt?: number): string[] {
    const unread = [...this.#kept].filter(({ source, seq }) => seq > (cursors[source] ?? 0));
    const headers = this.empty ? [this.#unknown()] : [...this.#latest.values()];
    const closing = headers.map((header) => {
      const closed = { ...header, seq: SNAPSHOT_SEQ, context: { ...header.context, note } };
      if (endedAt === undefined) return encodeBatch(closed, emptyTables());
      const now = Math.max(header.now, Math.round((endedAt - header.origin) * 1000));
      return encodeBatch({ ...closed, now }, emptyTables(), []);
    });
    return [...unread.map(({ text }) => text), ...closing];
  }

  discard(): void {
    this.#kept.forEach(drop);
  }

  /** A `Worker` does not tell its URL. */
  #unknown(): BatchHeader {
    const id = this.#unknownId;
    const context: WireContext = { id, kind: 'worker', url: '', timerResolution: 0, enabled: true };
    return {
      protocol: PROTOCOL,
      source: id,
      seq: SNAPSHOT_SEQ,
      context,
      origin: Date.now(),
      now: 0,
      total: 0,
      cleared: 0,
    };
  }
}
