import { GraphTally } from '../../trace/analysis/graph/graph-tally.ts';
import type { TraceSource } from '../../trace/store/records.ts';
import { compileFilter } from '../../trace/filter/compile-filter.ts';
import type { TimeRange } from '../../trace/store/by-time.ts';
import { FrameThrottle } from '../state/frame-throttle.ts';
import { graphScope } from './graph-scope.ts';

const SLICE_MS = 8;
const SLICE_STEP = 500;
const REDRAW_INTERVAL = 250;

/**
 * Keeps a tally of a source up to date, until the returned function is called. The past is counted in slices that
 * leave room for input. `onChange` gets the tally, or null while there is more to count.
 */
export function followTally(
  source: TraceSource,
  filter: string,
  range: TimeRange | null,
  onChange: (tally: GraphTally | null) => void,
): () => void {
  const matches = compileFilter(filter);
  let tally: GraphTally;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const redraw = new FrameThrottle(() => onChange(timer === undefined ? tally : null), REDRAW_INTERVAL);

  const countSlice = (): void => {
    const until = performance.now() + SLICE_MS;
    let done = tally.catchUp(SLICE_STEP);
    while (!done && performance.now() < until) done = tally.catchUp(SLICE_STEP);
    timer = done ? undefined : setTimeout(countSlice);
    onChange(done ? tally : null);
  };
  const restart = (): void => {
    clearTimeout(timer);
    tally = new GraphTally(source, graphScope(matches, range));
    countSlice();
  };
  const unwatch = source.watch((change) => {
    // A filter matches names, so new names may change what passes it.
    if (change.reset || (change.renamed && matches)) return restart();
    tally.apply(change);
    redraw.request();
  });
  restart();

  return () => {
    unwatch();
    clearTimeout(timer);
    redraw.cancel();
  };
}
