import { useLayoutEffect, useState } from 'preact/hooks';
import type { TraceSource } from '../../trace/store/records.ts';
import { LiveAnalysis } from './live-analysis.ts';
import { afterMs } from './waits.ts';

/**
 * The latest result of an analysis that is repeated as the source changes, and undefined until the first. A new
 * `analyse` starts over, so pass one from `useCallback`.
 */
export function useAnalysis<Result>(
  source: TraceSource,
  analyse: (source: TraceSource) => Iterator<void, Result>,
): Result | undefined {
  const [result, setResult] = useState<Result>();
  useLayoutEffect(() => {
    const analysis = new LiveAnalysis({
      pace: { sliceMs: 5, betweenSlices: afterMs(0), stepsPerClockReading: 256 },
      restRatio: 19,
      analyse: () => analyse(source),
      onResult: setResult,
    });
    const unwatch = source.watch(() => analysis.markStale());
    analysis.startNow();
    return () => {
      unwatch();
      analysis.stop();
    };
  }, [source, analyse]);
  return result;
}
