import { countOfRuns, overlaps } from '../../trace/store/thinned-runs.ts';
import { plural } from '../../trace/text/format.ts';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';

/** Under every view, since each leaves out the thinned publishes that the filter cannot judge. */
export function UndecidedNote({ state }: { state: PanelState }) {
  useRevision(state);
  const range = state.range.value;
  const runs = state.view.undecidedRuns.filter((run) => !range || overlaps(run, range));
  const count = countOfRuns(runs);
  if (count === 0) return null;
  const hasLibraryRun = runs.some((run) => run.library);
  return (
    <p class="thinned-note">
      Left out: {plural(count, 'thinned publish', 'thinned publishes')} that this filter cannot test. Only
      their {hasLibraryRun ? 'event and class of bus' : 'event, bus and subscribers'} are known.
    </p>
  );
}
