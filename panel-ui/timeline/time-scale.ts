import type { TimeRange } from '../../trace/store/by-time.ts';

/** Instants since the epoch are exact to about 0.0002 ms, which a narrower range would show as jitter. */
const MIN_SPAN = 0.5;

export const spanOf = ({ start, end }: TimeRange): number => end - start;

/** Maps instants to the pixels of a strip `width` wide. */
export class TimeScale {
  readonly range: TimeRange;
  readonly width: number;
  readonly msPerPx: number;

  constructor(range: TimeRange, width: number) {
    this.range = range;
    this.width = width;
    this.msPerPx = spanOf(range) / Math.max(1, width);
  }

  toPx(time: number): number {
    return (time - this.range.start) / this.msPerPx;
  }

  toTime(px: number): number {
    return this.range.start + px * this.msPerPx;
  }

  /** Round times since `origin`, at least `gapPx` apart. */
  ticks(origin: number, gapPx = 80): { px: number; label: string }[] {
    const least = this.msPerPx * gapPx;
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * ([1, 2, 5].find((factor) => power * factor >= least) ?? 10);
    const [unit, size] = step >= 100 || this.range.end - origin >= 1000 ? ['s', 1000] : ['ms', 1];
    const digits = Math.min(6, Math.max(0, Math.ceil(-Math.log10(step / size) - 1e-9)));
    const first = Math.max(0, Math.ceil((this.range.start - origin) / step));
    const ticks = [];
    for (let count = 0; count <= this.width / gapPx; count++) {
      const offset = (first + count) * step;
      const px = this.toPx(origin + offset);
      if (px <= this.width) ticks.push({ px, label: `${(offset / size).toFixed(digits)} ${unit}` });
    }
    return ticks;
  }
}

/** Moves a range inside `bounds`, keeping its span where it fits. */
export function confine(range: TimeRange, bounds: TimeRange): TimeRange {
  const span = Math.max(MIN_SPAN, spanOf(range));
  if (span >= spanOf(bounds)) return bounds;
  const start = Math.min(Math.max(range.start, bounds.start), bounds.end - span);
  return { start, end: start + span };
}

export const pan = ({ start, end }: TimeRange, ms: number): TimeRange => ({
  start: start + ms,
  end: end + ms,
});

/** Multiplies the span by `factor`. The instant at `anchor`, a share of the range from 0 to 1, stays put. */
export function zoom(range: TimeRange, factor: number, anchor: number): TimeRange {
  const span = Math.max(MIN_SPAN, spanOf(range) * factor);
  const start = range.start + (spanOf(range) - span) * anchor;
  return { start, end: start + span };
}
