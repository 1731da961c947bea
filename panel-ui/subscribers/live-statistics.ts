import { countStatistics } from '../../trace/analysis/statistics/count-statistics.ts';
import type { Statistics, StatisticsScope } from '../../trace/analysis/statistics/statistics.ts';
import type { TraceSource } from '../../trace/store/records.ts';

const SLICE_MS = 6;
const MIN_REST_MS = 250;
/** The rest after a count, as a multiple of its work: live traffic gets at most a fifth of the thread. */
const REST_RATIO = 4;

/**
 * Counts a source again whenever it has changed, until the returned function is called. A count runs in slices
 * that leave room for input, and starts in an animation frame, which a hidden panel does not get.
 */
export function followStatistics(
  source: TraceSource,
  scope: StatisticsScope,
  onCounted: (statistics: Statistics) => void,
): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let frame = 0;
  let idle = false;
  let stale = false;

  const stop = (): void => {
    clearTimeout(timer);
    cancelAnimationFrame(frame);
  };
  const wake = (): void => {
    idle = !stale;
    if (stale) frame = requestAnimationFrame(start);
  };
  const slice = (steps: Generator<void, Statistics>, spent: number): void => {
    const began = performance.now();
    let step = steps.next();
    while (!step.done && performance.now() - began < SLICE_MS) step = steps.next();
    const work = spent + performance.now() - began;
    if (step.done) {
      timer = setTimeout(wake, Math.max(MIN_REST_MS, work * REST_RATIO));
      onCounted(step.value);
    } else timer = setTimeout(() => slice(steps, work));
  };
  const start = (): void => {
    stale = false;
    slice(countStatistics(source, scope), 0);
  };

  const unwatch = source.watch(({ reset }) => {
    stale = true;
    if (reset) stop();
    if (reset || idle) wake();
  });
  start();
  return () => {
    unwatch();
    stop();
  };
}
