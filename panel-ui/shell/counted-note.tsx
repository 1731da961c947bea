import { countsLibraries, libraryRunsOf } from '../../trace/analysis/app-traffic/counted-libraries.ts';
import { countOfRuns } from '../../trace/store/thinned-runs.ts';
import { formatOffset, plural } from '../../trace/text/format.ts';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';

/** Under every view while it shows library internals, since each then lacks what was only counted. */
export function CountedNote({ state }: { state: PanelState }) {
  useRevision(state);
  const { library, live } = state;
  const source = state.source.value;
  if (!library.shows.value || !countsLibraries(source)) return null;
  if (live && !library.records.value) {
    return (
      <p class="thinned-note">
        Libraries' own publishes are only counted, apart from a few samples of each event.{' '}
        <button type="button" class="link" onClick={() => state.chooseLibraries(true)}>
          Record them from now on
        </button>
      </p>
    );
  }
  const runs = libraryRunsOf(source);
  if (runs.length === 0) return null;
  const until = runs.reduce((latest, { end }) => Math.max(latest, end), 0);
  return (
    <p class="thinned-note">
      Up to {formatOffset(until - state.origin)}, libraries were only sampled and counted, so no publisher,
      payload or call is known for {plural(countOfRuns(runs), 'publish', 'publishes')}.
      {live && ' They are now recorded.'}
    </p>
  );
}
