import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { ScanResult } from '../../trace/analysis/problems/find-problems.ts';
import { formatCount, plural } from '../../trace/text/format.ts';
import { EmptyState } from '../shell/empty-state.tsx';
import { ShowLibraryButton } from '../shell/library-check.tsx';
import type { PanelState } from '../state/panel-state.ts';
import { ProblemRow } from './problem-row.tsx';
import { scannerOf } from './problem-scanner.ts';

const PAGE_SIZE = 100;

function useProblems(state: PanelState): ScanResult | null {
  const scanner = scannerOf(state);
  useEffect(() => scanner.use(), [scanner]);
  return scanner.result.value;
}

/** Counts the whole trace's problems, so that a filter left on cannot hide a new one. */
export function ProblemsBadge({ state }: { state: PanelState }) {
  const total = useProblems(state)?.total;
  return total ? <>{` (${formatCount(total)})`}</> : null;
}

export function ProblemsView({ state }: { state: PanelState }) {
  return state.tab.value === 'problems' ? <ProblemList state={state} /> : null;
}

function ProblemList({ state }: { state: PanelState }) {
  const result = useProblems(state);
  const limit = useSignal(PAGE_SIZE);
  if (!result) return <p class="problems-note muted">Looking for problems…</p>;
  const { findings, total, setAside } = result;
  const { publishes, thinned, dropped, unrecorded } = state.source.value;
  const narrowing = state.interaction.value ? 'The selected interaction' : 'The filter or the time range';
  const missing = dropped + unrecorded;
  const gaps = missing > 0 && (
    <p class="problems-note muted">
      The trace lacks {plural(missing, 'publish', 'publishes')}, so late subscribers and some name mismatches
      cannot be told.
    </p>
  );
  const inLibraries = setAside > 0 && (
    <p class="problems-note muted">
      Hidden: {plural(setAside, 'problem')} within a library. <ShowLibraryButton state={state} look="link" />
    </p>
  );
  const showAll = () => state.widen();
  if (total === 0 && publishes.length + thinned === 0) return <EmptyState state={state} />;
  if (findings.length === 0) {
    return (
      <div class="empty-state">
        <div>
          <h2>{total > 0 ? 'No problem matches' : 'No problems found'}</h2>
          <p class="muted">
            {total > 0
              ? `${narrowing} hides ${plural(total, 'problem')}.`
              : 'Subscriber errors, cycles, mismatched names, late, leaked or slow subscribers, storms and events that nobody receives appear here.'}
          </p>
          {total > 0 && (
            <button type="button" class="button" onClick={showAll}>
              Show all problems
            </button>
          )}
          {inLibraries}
          {gaps}
        </div>
      </div>
    );
  }
  return (
    <div class="problems">
      {findings.length < total && (
        <p class="problems-note muted">
          {narrowing} hides {formatCount(total - findings.length)} of {plural(total, 'problem')}.{' '}
          <button type="button" class="link" onClick={showAll}>
            Show all problems
          </button>
        </p>
      )}
      <ul aria-label="Problems">
        {findings.slice(0, limit.value).map((finding) => (
          <ProblemRow key={finding.key} state={state} finding={finding} />
        ))}
      </ul>
      {findings.length > limit.value && (
        <p class="problems-note">
          <button type="button" class="link" onClick={() => (limit.value += PAGE_SIZE)}>
            Show more ({formatCount(findings.length - limit.value)} left)
          </button>
        </p>
      )}
      {inLibraries}
      {gaps}
    </div>
  );
}
