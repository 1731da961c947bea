import { type Batch, PROTOCOL, type WireContext } from '../../trace/wire/protocol.ts';
import { SOURCE } from '../recorder/draft.ts';
import { emptyTables } from '../recorder/draft.ts';
import { settings } from '../recorder/settings.ts';

type Header = Pick<Batch, 'protocol' | 'source' | 'seq' | 'context' | 'origin' | 'now' | 'total' | 'cleared'>;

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
let lastUnknown = 0;

function drop(kept: Kept): void {
  allKept.delete(kept);
  kept.home.delete(kept);
  size -= kept.text.length;
}

/** The tables come last and are nearly all of a batch, so the owner's thread is spared parsing them. */
function headerOf(text: string): Header {
  const end = text.indexOf(',"frames":');
  return JSON.parse(end < 0 ? text : `${text.slice(0, end)}}`) as Header;
}

/** The owner's copy of what one worker has sent, including that of the workers inside it. */
export class KeptBatches {
  readonly #kept = new Set<Kept>();
  readonly #latest = new Map<string, Header>();
  readonly #unknownId = `${SOURCE}-${++lastUnknown}`;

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
      if (size <= settings.limits.bufferSize) break;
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
    const closing = headers.map((header): Batch => ({
      ...header,
      seq: 0,
      context: { ...header.context, note },
      now: Math.max(header.now, Math.round(((endedAt ?? 0) - header.origin) * 1000)),
      ...emptyTables(),
      live: endedAt ? [] : undefined,
    }));
    return [...unread.map(({ text }) => text), ...closing.map((batch) => JSON.stringify(batch))];
  }

  discard(): void {
    this.#kept.forEach(drop);
  }

  /** A `Worker` does not tell its URL. */
  #unknown(): Header {
    const id = this.#unknownId;
    const context: WireContext = { id, kind: 'worker', url: '', timerResolution: 0, enabled: true };
    return {
      protocol: PROTOCOL,
      source: id,
      seq: 0,
      context,
      origin: Date.now(),
      now: 0,
      total: 0,
      cleared: 0,
    };
  }
}
