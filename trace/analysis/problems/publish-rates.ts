import type { PublishRecord, ThinnedRunRecord } from '../../store/records.ts';
import { type Channel, microseconds, type ThinnedShare } from './channels.ts';

const SECOND = 1_000_000;
const SLICE_MS = 10;
const MAX_SLICES = 1000;

/** A kept publish, or a slice of a run. */
interface Beat {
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

function slicesOf({ run, count }: ThinnedShare): Beat[] {
  const span = run.end - run.start;
  const slices = Math.min(count, MAX_SLICES, Math.floor(span / SLICE_MS) + 1);
  const upTo = (slice: number): number => Math.round((count * slice) / slices);
  return Array.from({ length: slices }, (_, slice) => ({
    time: microseconds(run.start + (span * (slice + 0.5)) / slices),
    count: upTo(slice + 1) - upTo(slice),
    run,
  }));
}

/** A channel's rate at each of its publishes, kept or thinned, in the order of time. */
export function* ratesOf({ publishes, thinned }: Channel): Generator<Rate> {
  const kept = publishes.map((publish): Beat => ({ time: microseconds(publish.time), count: 1, publish }));
  const beats = kept.concat(thinned.flatMap(slicesOf)).sort((a, b) => a.time - b.time);
  let [publish] = publishes;
  let lastThinned = -Infinity;
  let rate = 0;
  let from = 0;
  for (const beat of beats) {
    rate += beat.count;
    for (; beat.time - beats[from]!.time >= SECOND; from++) rate -= beats[from]!.count;
    publish = beat.publish ?? publish;
    if (beat.run) lastThinned = beat.time;
    yield { rate, estimated: beat.time - lastThinned < SECOND, publish, run: beat.run };
  }
}
