import type { ThinnedRunRecord } from '../../trace/store/records.ts';
import { overlaps } from '../../trace/store/thinned-runs.ts';
import type { TimeScale } from './time-scale.ts';

/** How many thinned publishes fall in each `bucketPx` of the scale, if each run's are spread evenly. */
export function thinnedDensity(
  runs: Iterable<ThinnedRunRecord>,
  scale: TimeScale,
  bucketPx: number,
): Float64Array {
  const counts = new Float64Array(Math.ceil(scale.width / bucketPx));
  for (const run of runs) {
    if (!overlaps(run, scale.range)) continue;
    const first = Math.floor(scale.toPx(run.start) / bucketPx);
    const last = Math.floor(scale.toPx(run.end) / bucketPx);
    const each = run.count / (last - first + 1);
    for (let at = Math.max(0, first); at <= Math.min(last, counts.length - 1); at++) counts[at]! += each;
  }
  return counts;
}
