import type { DeliveryRecord, PublishRecord } from '../../../trace/store/records.ts';
import type { TimeList } from '../time-list.ts';
import type { TimeScale } from '../time-scale.ts';

/** A lane makes room for promises only at a zoom where one that overlaps is this wide. */
const MIN_OVERLAP_PX = 12;

const startOf = ({ publish, wait }: DeliveryRecord): number => publish.time + wait;
const endOf = (call: DeliveryRecord): number => startOf(call) + (call.settledAfter ?? 0);

/** Whether the promises of one lane overlap. They come in order of start from a file, and of end when live. */
export class Overlaps {
  /** The longest promise that overlaps another, in milliseconds. */
  longest = 0;
  #lastToEnd: DeliveryRecord | undefined;

  add({ deliveries }: PublishRecord): void {
    for (const call of deliveries) {
      const other = this.#lastToEnd;
      if (call.settledAfter === undefined || call === other) continue;
      if (other && startOf(call) < endOf(other) && startOf(other) < endOf(call))
        this.longest = Math.max(this.longest, call.settledAfter, other.settledAfter ?? 0);
      if (!other || endOf(call) > endOf(other)) this.#lastToEnd = call;
    }
  }

  showAt({ range, msPerPx }: TimeScale, publishes: TimeList): boolean {
    const isWide = this.longest > 0 && this.longest >= MIN_OVERLAP_PX * msPerPx;
    return isWide && publishes.anyBetween(range.start - this.longest, range.end);
  }
}

/** Gives each span the first free track, and when none is free, the one that is free soonest. */
export function packTracks<Span extends { left: number; right: number }>(
  spans: readonly Span[],
  count: number,
): Map<Span, number> {
  const ends = Array.from({ length: count }, () => -Infinity);
  const tracks = new Map<Span, number>();
  for (const span of spans.toSorted((a, b) => a.left - b.left)) {
    const free = ends.findIndex((end) => end <= span.left);
    const track = free >= 0 ? free : ends.indexOf(Math.min(...ends));
    ends[track] = Math.max(ends[track]!, span.right);
    tracks.set(span, track);
  }
  return tracks;
}
