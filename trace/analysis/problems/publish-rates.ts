import type { PublishRecord, ThinnedRunRecord } from '../../store/records.ts';
import type { Block } from '../blocks/blocks.ts';
import { type Premise, serialOf } from '../blocks/memo.ts';
import { type Channel, microseconds, type ThinnedShare } from './channels.ts';

const SECOND = 1_000_000;
const SLICE_MS = 10;
const MAX_SLICES = 1000;

/** A kept publish, or a slice of a run. */
interface Beat {
  readonly time: number;
  readonly count: number;
  readonly publish: PublishRecord | undefined;
  readonly run: ThinnedRunRecord | undefined;
}

/** The beats of one block's part of a channel, or of one run. */
interface Series {
  readonly origin: Block | ThinnedShare;
  readonly kept: Block | undefined;
  /** How many publishes its beats add up to. */
  readonly count: number;
  readonly length: number;
  readonly start: number;
  readonly end: number;
  beatAt(index: number): Beat;
}

/** A channel's time from the start of one series to that of the next, in microseconds. */
export interface Stretch {
  /** Lasts from scan to scan, so results can be remembered by it. */
  readonly owner: object;
  readonly from: number;
  readonly until: number;
  /** All that bear on its rates. */
  readonly series: readonly Series[];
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

function seriesOf(fields: Omit<Series, 'start' | 'end'>): Series {
  const { origin, kept, count, length, beatAt } = fields;
  return { origin, kept, count, length, beatAt, start: beatAt(0).time, end: beatAt(length - 1).time };
}

const keptSeries = (part: Block): Series =>
  seriesOf({
    origin: part,
    kept: part,
    count: part.length,
    length: part.length,
    beatAt: (index) => ({
      time: microseconds(part[index]!.time),
      count: 1,
      publish: part[index],
      run: undefined,
    }),
  });

function thinnedSeries(share: ThinnedShare): Series {
  const { run, count } = share;
  const span = run.end - run.start;
  const slices = Math.max(1, Math.min(count, MAX_SLICES, Math.floor(span / SLICE_MS) + 1));
  const upTo = (slice: number): number => Math.round((count * slice) / slices);
  return seriesOf({
    origin: share,
    kept: undefined,
    count,
    length: slices,
    beatAt: (slice) => ({
      time: microseconds(run.start + (span * (slice + 0.5)) / slices),
      count: upTo(slice + 1) - upTo(slice),
      publish: undefined,
      run,
    }),
  });
}

/** In the order of time. */
export function* stretchesOf({ publishes, thinned }: Channel): Generator<Stretch> {
  const kept = publishes.parts.map(keptSeries);
  const all = kept.concat(thinned.map(thinnedSeries)).sort((a, b) => a.start - b.start);
  const end = all.reduce((latest, each) => Math.max(latest, each.end), -Infinity);
  // However far off, it has the publish that stands for the thinned ones.
  let [nearestKept] = kept;
  let series = kept.slice(0, 1);
  for (const [at, each] of all.entries()) {
    if (each.kept) nearestKept = each;
    series = series.filter((other) => other === nearestKept || each.start - other.end < SECOND);
    if (each !== kept[0]) series.push(each);
    yield { owner: each.origin, from: each.start, until: all[at + 1]?.start ?? end + 1, series };
  }
}

/** What a stretch's rates rest on. */
export const premiseOf = ({ until, series }: Stretch): Premise => [
  until,
  ...series.map(({ origin }) => serialOf(origin)),
];

/** No rate in the stretch is higher. */
export const ceilingOf = ({ series }: Stretch): number => series.reduce((sum, { count }) => sum + count, 0);

function beatsOf({ from, until, series }: Stretch): Beat[] {
  const beats: Beat[] = [];
  // Within one microsecond, the kept publishes come first.
  for (const each of series.toSorted((a, b) => Number(!a.kept) - Number(!b.kept))) {
    const countsThroughout = each.end < from && until - each.start <= SECOND;
    if (countsThroughout) beats.push({ ...each.beatAt(each.length - 1), count: each.count });
    else for (let index = 0; index < each.length; index++) beats.push(each.beatAt(index));
  }
  return beats.sort((a, b) => a.time - b.time);
}

/** The rate at each publish of a stretch, kept or thinned, in the order of time. */
export function ratesIn(stretch: Stretch): Rate[] {
  const beats = beatsOf(stretch);
  const rates: Rate[] = [];
  let publish = stretch.series.find(({ kept }) => kept)?.kept![0];
  let lastThinned = -Infinity;
  let rate = 0;
  let from = 0;
  for (const beat of beats) {
    if (beat.time >= stretch.until) break;
    rate += beat.count;
    for (; beat.time - beats[from]!.time >= SECOND; from++) rate -= beats[from]!.count;
    publish = beat.publish ?? publish;
    if (beat.run) lastThinned = beat.time;
    if (beat.time >= stretch.from)
      rates.push({ rate, estimated: beat.time - lastThinned < SECOND, publish, run: beat.run });
  }
  return rates;
}
