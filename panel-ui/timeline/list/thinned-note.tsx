import { countOfRuns, overlaps } from '../../../trace/store/thinned-runs.ts';
import { plural } from '../../../trace/text/format.ts';
import type { PanelState } from '../../state/panel-state.ts';
import { useRevision } from '../../state/use-revision.ts';

/** Says what the list has no rows for. It is the key to the lanes' hatching too. */
export function ThinnedNote({ state }: { state: PanelState }) {
  useRevision(state);
  const { view } = state;
  const range = state.range.value;
  if (view.thinned === 0) return null;
  const count = range ? countOfRuns(view.thinnedRuns.filter((run) => overlaps(run, range))) : view.thinned;
  // A run that reaches past the range counts whole.
  const bound = range && count > 0 ? 'up to ' : '';
  return (
    <p class="thinned-note clip">
      <i class="thinned-swatch" /> Counted and not listed: {bound}
      {plural(count, 'thinned publish', 'thinned publishes')}
    </p>
  );
}
