import type { ContextRecord } from '../store/records.ts';
import type { CheckedBatch } from './parse-batch.ts';

export const WINDOW_MS = 3000;
/** Long enough for someone who was busy in the app to look over and act. */
const PEAK_MS = 60_000;
const BUCKET_MS = 100;

/** Shares of a context's time, from 0 to 1. */
export interface Overhead {
  /** Of the busiest context, over the last `WINDOW_MS`. */
  readonly share: number;
  /** The highest share of the last minute, among the contexts that do not thin. */
  readonly peak: number;
}

interface Bucket {
  /** On the context's clock. */
  readonly time: number;
  work: number;
  /** Of the window that ends with it. */
  share: number;
}

interface History {
  /** Each source's own time so far. */
  readonly totals: Map<string, number>;
  buckets: Bucket[];
  /** The latest batch on the context's clock and on ours, which need not agree. */
  sentAt: number;
  arrivedAt: number;
}

function shareAt(buckets: readonly Bucket[], time: number): number {
  let work = 0;
  for (let at = buckets.length - 1; at >= 0 && time - buckets[at]!.time < WINDOW_MS; at--)
    work += buckets[at]!.work;
  return Math.min(1, work / WINDOW_MS);
}

/** How much of each context's time tracing takes, from the running total in its batches. */
export class OverheadMeter {
  readonly #histories = new Map<ContextRecord, History>();

  add(
    context: ContextRecord,
    { source, sentAt, overhead }: Pick<CheckedBatch, 'source' | 'sentAt' | 'overhead'>,
    now: number,
  ): void {
    if (overhead === undefined) return;
    const history = this.#histories.get(context) ?? {
      totals: new Map<string, number>(),
      buckets: [],
      sentAt,
      arrivedAt: now,
    };
    this.#histories.set(context, history);
    // A source's first total says nothing of when that work was done.
    const before = history.totals.get(source) ?? overhead;
    if (overhead < before) return;
    history.totals.set(source, overhead);
    // After the wall clock was set back, the earlier buckets would lie in the future.
    if (sentAt < history.sentAt - WINDOW_MS) history.buckets = [];
    history.sentAt = sentAt;
    history.arrivedAt = now;

    let bucket = history.buckets.at(-1);
    if (!bucket || sentAt - bucket.time >= BUCKET_MS) {
      bucket = { time: sentAt, work: 0, share: 0 };
      history.buckets = [...history.buckets.filter(({ time }) => sentAt - time < PEAK_MS), bucket];
    }
    bucket.work += overhead - before;
    bucket.share = shareAt(history.buckets, sentAt);
  }

  /** Undefined while no context reports its overhead, as with an older library. */
  read(now: number): Overhead | undefined {
    if (this.#histories.size === 0) return undefined;
    let share = 0;
    let peak = 0;
    for (const [context, { buckets, sentAt, arrivedAt }] of this.#histories) {
      const time = sentAt + now - arrivedAt;
      share = Math.max(share, shareAt(buckets, time));
      if (context.thin) continue;
      for (const bucket of buckets) if (time - bucket.time < PEAK_MS) peak = Math.max(peak, bucket.share);
    }
    return { share, peak };
  }

  forget(context: ContextRecord): void {
    this.#histories.delete(context);
  }

  reset(): void {
    this.#histories.clear();
  }
}
