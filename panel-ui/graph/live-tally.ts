import { GraphTally } from '../../trace/analysis/graph/graph-tally.ts';
import type { TraceSource } from '../../trace/store/records.ts';
import type { Filter } from '../../trace/filter/compile-filter.ts';
import type { TimeRange } from '../../trace/store/by-time.ts';
import { FrameThrottle } from '../state/frame-throttle.ts';
import { TimeSlicer } from '../state/time-slicer.ts';
import { afterMs } from '../state/waits.ts';
import { graphScope } from './graph-scope.ts';

const RECORDS_PER_STEP = 500;
const REDRAW_INTERVAL = 250;

function* countPast(tally: GraphTally): Generator<void, void> {
  while (!tally.catchUp(RECORDS_PER_STEP)) yield;
}

/**
 * Keeps a tally of a source up to date, until the returned function is called. The past is counted in slices that
 * leave room for input. `onChange` gets the tally, or null while there is more to count.
 */
export function followTally(
  source: TraceSource,
  filter: Filter | null,
  range: TimeRange | null,
  onChange: (tally: GraphTally | null) => void,
): () => void {
  let tally: GraphTally;
  const slicer = new TimeSlicer({ sliceMs: 8, betweenSlices: afterMs(0) });
  const redraw = new FrameThrottle(() => onChange(slicer.busy ? null : tally), REDRAW_INTERVAL);

  const restart = (): void => {
    tally = new GraphTally(source, graphScope(filter, range));
    slicer.run(countPast(tally), () => onChange(tally));
    if (slicer.busy) onChange(null);
  };
  const unwatch = source.watch((change) => {
    // A filter matches names, so new names may change what passes it.
    if (change.reset || (change.renamed && filter)) return restart();
    tally.apply(change);
    redraw.request();
  });
  restart();

  return () => {
    unwatch();
    slicer.cancel();
    redraw.cancel();
  };
}
