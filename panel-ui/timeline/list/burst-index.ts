import { hasError, totalOf } from '../../../trace/analysis/publish-times.ts';
import { firstFrom, indexByTime, partitionPoint } from '../../../trace/store/by-time.ts';
import type { PublishRecord, StoreChange, TraceSource } from '../../../trace/store/records.ts';
import { isSlow } from './columns.ts';

export const MIN_BURST = 5;

/** Positions count every publish that the index has held, so that dropping the oldest moves none. */
export interface BurstRange {
  readonly start: number;
  end: number;
  open: boolean;
  /** How many rows the ranges before it fold away. */
  foldedBefore: number;
}

const standsOut = (publish: PublishRecord): boolean => hasError(publish) || isSlow(publish);

const joins = (before: PublishRecord, after: PublishRecord): boolean =>
  before.event === after.event && !standsOut(before) && !standsOut(after);

const foldedThrough = (range: BurstRange | undefined): number =>
  range ? range.foldedBefore + (range.open ? 0 : range.end - range.start - 1) : 0;

/**
 * The ranges of adjacent publishes of one event. A publish that failed or was slow is in none.
 * A change costs its distance from the newest publish.
 */
export class BurstIndex {
  /** The position of the source's first publish. The first ranges may begin, or lie, before it. */
  head = 0;
  ranges: BurstRange[] = [];
  readonly dispose: () => void;
  readonly #source: TraceSource;
  /** The source as it was last seen, by position: a change does not say where its publishes stood. */
  #seen: PublishRecord[] = [];
  /** The work of all publishes before each position. */
  #work = [0];
  /** The position of the first item in both. */
  #base = 0;

  constructor(source: TraceSource) {
    this.#source = source;
    this.#scanFrom(0);
    this.dispose = source.watch((change) => this.#take(change));
  }

  /** The last range that begins at or before `position`. */
  rangeUpTo(position: number): BurstRange | undefined {
    return this.ranges[partitionPoint(this.ranges, (range) => range.start <= position) - 1];
  }

  rangeAt(position: number): BurstRange | undefined {
    const range = this.rangeUpTo(position);
    return range && position < range.end ? range : undefined;
  }

  workBetween(start: number, end: number): number {
    return this.#work[end - this.#base]! - this.#work[start - this.#base]!;
  }

  setOpen(range: BurstRange, open: boolean): void {
    range.open = open;
    this.ranges.forEach((each, at) => (each.foldedBefore = foldedThrough(this.ranges[at - 1])));
  }

  #take({ reset, added, updated, evicted }: StoreChange): void {
    if (reset) {
      [this.ranges, this.#seen, this.#work, this.head, this.#base] = [[], [], [0], 0, 0];
      return this.#scanFrom(0);
    }
    const gone = new Set(evicted);
    while (gone.delete(this.#at(this.head))) this.head++;
    let since = added[0]?.time ?? Infinity;
    for (const { time } of gone) since = Math.min(since, time);
    for (const publish of updated) if (publish.time < since && this.#differs(publish)) since = publish.time;
    if (since < Infinity) this.#scanFrom(this.head + firstFrom(this.#source.publishes, since));
    this.#trim();
  }

  #at(position: number): PublishRecord {
    return this.#seen[position - this.#base]!;
  }

  #differs(publish: PublishRecord): boolean {
    const position = this.#base + indexByTime(this.#seen, publish, this.head - this.#base);
    if (position < this.head) return false;
    const change = this.workBetween(position, position + 1) - (totalOf(publish) ?? 0);
    return Math.abs(change) > 1e-6 || (standsOut(publish) && this.rangeAt(position) !== undefined);
  }

  #scanFrom(from: number): void {
    const { ranges, head } = this;
    const { publishes } = this.#source;
    const wereOpen = this.#cutAt(from);
    let start = from;
    if (ranges.at(-1)?.end === from) start = ranges.at(-1)!.start;
    else if (from > head) for (start--; start > head && joins(this.#at(start - 1), this.#at(start));) start--;

    for (let position = from; position < head + publishes.length; position++) {
      const publish = publishes[position - head]!;
      this.#seen.push(publish);
      this.#work.push(this.#work.at(-1)! + (totalOf(publish) ?? 0));
      if (position === head || !joins(this.#at(position - 1), publish)) start = position;
      const [last, end] = [ranges.at(-1), position + 1];
      if (last?.start === start) last.end = end;
      else if (end - start >= MIN_BURST) {
        const open = publishes.slice(start - head, end - head).some((each) => wereOpen.has(each));
        ranges.push({ start, end, open, foldedBefore: foldedThrough(last) });
      }
    }
  }

  /** Forgets what lies from `position` on. Returns those of the publishes to be scanned again that were unfolded. */
  #cutAt(position: number): Set<PublishRecord> {
    const wereOpen = new Set<PublishRecord>();
    for (let range = this.ranges.at(-1); range && range.end > position; range = this.ranges.at(-1)) {
      const first = Math.max(range.start, this.head, position - MIN_BURST);
      if (range.open) for (let at = first; at < range.end; at++) wereOpen.add(this.#at(at));
      if (position - range.start >= MIN_BURST) range.end = position;
      else this.ranges.pop();
    }
    this.#seen.length = position - this.#base;
    this.#work.length = this.#seen.length + 1;
    return wereOpen;
  }

  #trim(): void {
    const dropped = this.head - this.#base;
    if (dropped * 16 <= this.#seen.length) return;
    this.#seen.splice(0, dropped);
    this.#work.splice(0, dropped);
    this.#base = this.head;
    this.ranges.splice(
      0,
      partitionPoint(this.ranges, (range) => range.end <= this.head),
    );
  }
}
