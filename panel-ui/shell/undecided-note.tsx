import { countOfRuns, overlaps } from '../../trace/store/thinned-runs.ts';
import { plural } from '../../trace/text/format.ts';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';

/** Under every view, since each leaves out the thinned publishes that the filter cannot judge. */
export function UndecidedNote({ state }: { state: PanelState }) {
  useRevision(state);
  const range = state.range.value;
  const count = countOfRuns(state.view.undecidedRuns.filter((run) => !range || overlaps(run, range)));
  if (count === 0) return null;
  return (
    <p class="thinned-note">
      Left out: {plural(count, 'thinned publish', 'thinned publishes')} that this filter cannot test. Only
      their event, bus and subscribers are known.
    </p>
  );
}
