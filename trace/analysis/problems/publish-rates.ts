import type { PublishRecord, ThinnedRunRecord } from '../../store/records.ts';
import { type Channel, microseconds, type ThinnedShare } from './channels.ts';
import { forEach, type Work } from './work.ts';

const SECOND = 1_000_000;
const SLICE_MS = 10;
const MAX_SLICES = 1000;

/** A kept publish, or a slice of a thinned run. */
interface Sample {
  /** In microseconds. */
  readonly time: number;
  readonly count: number;
  readonly publish?: PublishRecord;
  readonly run?: ThinnedRunRecord;
}

export interface Rate {
  /** How many publishes fall in the second that ends here. */
  readonly rate: number;
  /** Some of them were thinned, and are taken to be spread evenly over their run. */
  readonly estimated: boolean;
  /** The latest kept publish so far, else the first to come. */
  readonly publish: PublishRecord | undefined;
  /** Present when the second ends among thinned publishes. */
  readonly run: ThinnedRunRecord | undefined;
}

function slicesOf({ run, count }: ThinnedShare): Sample[] {
  const span = run.end - run.start;
  const slices = Math.max(1, Math.min(count, MAX_SLICES, Math.floor(span / SLICE_MS) + 1));
  const upTo = (slice: number): number => Math.round((count * slice) / slices);
  return Array.from({ length: slices }, (_, slice) => ({
    time: microseconds(run.start + (span * (slice + 0.5)) / slices),
    count: upTo(slice + 1) - upTo(slice),
    run,
  }));
}

/** Visits the rate at each publish of a channel, kept or thinned, in the order of time. */
export function forEachRate({ publishes, thinned }: Channel, visit: (rate: Rate) => void): Work {
  const samples: Sample[] = [];
  let [latestKept] = publishes;
  let lastThinned = -Infinity;
  let rate = 0;
  let oldest = 0;
  return [
    forEach(publishes, (publish) => {
      samples.push({ time: microseconds(publish.time), count: 1, publish });
    }),
    forEach(thinned, (share) => {
      samples.push(...slicesOf(share));
    }),
    () => {
      if (thinned.length > 0) samples.sort((a, b) => a.time - b.time);
    },
    forEach(samples, ({ time, count, publish, run }) => {
      rate += count;
      for (; time - samples[oldest]!.time >= SECOND; oldest++) rate -= samples[oldest]!.count;
      latestKept = publish ?? latestKept;
      if (run) lastThinned = time;
      visit({ rate, estimated: time - lastThinned < SECOND, publish: latestKept, run });
    }),
  ];
}
