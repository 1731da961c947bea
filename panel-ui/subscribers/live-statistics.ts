import { LiveBlocks } from '../../trace/analysis/statistics/blocks.ts';
import { countStatistics } from '../../trace/analysis/statistics/count-statistics.ts';
import type { Statistics, StatisticsScope } from '../../trace/analysis/statistics/statistics.ts';
import type { TraceSource } from '../../trace/store/records.ts';
import { LiveAnalysis } from '../state/live-analysis.ts';
import { afterMs } from '../state/waits.ts';

/** Counts a source now and again whenever it has changed, until the returned function is called. */
export function followStatistics(
  source: TraceSource,
  scope: StatisticsScope,
  onCounted: (statistics: Statistics) => void,
): () => void {
  const blocks = new LiveBlocks(source);
  const counts = new LiveAnalysis({
    pace: { sliceMs: 6, betweenSlices: afterMs(0) },
    restRatio: 4,
    maxRestMs: 300,
    analyse: () => countStatistics(source, scope, blocks.current()),
    onResult: onCounted,
  });
  const unwatch = source.watch(({ reset }) => {
    if (reset) counts.restart();
    else counts.markStale();
  });
  counts.startNow();
  return () => {
    unwatch();
    blocks.dispose();
    counts.stop();
  };
}
