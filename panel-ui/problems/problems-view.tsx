import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { Finding } from '../../trace/analysis/problems/problem.ts';
import { formatCount, plural } from '../../trace/text/format.ts';
import { EmptyState } from '../shell/empty-state.tsx';
import { ShowLibraryButton } from '../shell/library-check.tsx';
import type { PanelState } from '../state/panel-state.ts';
import { ProblemRow } from './problem-row.tsx';
import { scannerOf } from './problem-scanner.ts';

const PAGE_SIZE = 100;

interface Problems {
  /** Those in the scope that are not dismissed. */
  readonly findings: readonly Finding[];
  /** Those in the scope that are. */
  readonly dismissed: readonly Finding[];
  /** How many the whole trace has that are neither dismissed nor set aside. */
  readonly total: number;
  readonly setAside: number;
}

function useProblems(state: PanelState): Problems | null {
  const scanner = scannerOf(state);
  useEffect(() => scanner.use(), [scanner]);
  const result = scanner.result.value;
  if (!result) return null;
  const dismissed = new Set(state.settings.dismissed.value);
  return {
    findings: result.findings.filter(({ identity }) => !dismissed.has(identity)),
    dismissed: result.findings.filter(({ identity }) => dismissed.has(identity)),
    total: result.identities.filter((identity) => !dismissed.has(identity)).length,
    setAside: result.setAside,
  };
}

/** Counts the whole trace's problems, so that a filter left on cannot hide a new one. */
export function ProblemsBadge({ state }: { state: PanelState }) {
  const total = useProblems(state)?.total;
  return total ? <>{` (${formatCount(total)})`}</> : null;
}

export function ProblemsView({ state }: { state: PanelState }) {
  if (state.tab.value !== 'problems') return null;
  const { result, working } = scannerOf(state);
  return (
    <>
      <ProblemList state={state} />
      {working.isShown.value && result.value && (
        <p class="problems-working muted">Looking for problems… This list may be a few seconds behind.</p>
      )}
    </>
  );
}

function ProblemList({ state }: { state: PanelState }) {
  const result = useProblems(state);
  const showsDismissed = useSignal(false);
  if (!result) return <p class="problems-note muted">Looking for problems…</p>;
  const { findings, dismissed, total, setAside } = result;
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
  const dismissedList = dismissed.length > 0 && (
    <>
      <p class="problems-note">
        <button
          type="button"
          class="fold"
          aria-expanded={showsDismissed.value}
          onClick={() => (showsDismissed.value = !showsDismissed.value)}
        >
          {plural(dismissed.length, 'dismissed problem')}
        </button>
      </p>
      {showsDismissed.value && <Rows state={state} findings={dismissed} dismissed />}
    </>
  );
  const showAll = () => state.widen();
  const isEmpty = findings.length + dismissed.length === 0;
  if (isEmpty && total === 0 && publishes.length + thinned === 0) return <EmptyState state={state} />;
  if (isEmpty) {
    return (
      <div class="empty-state">
        <div>
          <h2>{total > 0 ? 'No problem matches' : 'No problems found'}</h2>
          <p class="muted">
            {total > 0
              ? `${narrowing} hides ${plural(total, 'problem')}.`
              : 'Subscriber errors, cycles, mismatched names, late, leaked or slow subscribers, unsubscribes that went wrong, races, storms and events that nobody receives appear here.'}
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
      {total === 0 && <p class="problems-note muted">No problems, apart from those dismissed.</p>}
      {findings.length < total && (
        <p class="problems-note muted">
          {narrowing} hides {formatCount(total - findings.length)} of {plural(total, 'problem')}.{' '}
          <button type="button" class="link" onClick={showAll}>
            Show all problems
          </button>
        </p>
      )}
      <Rows state={state} findings={findings} dismissed={false} />
      {dismissedList}
      {inLibraries}
      {gaps}
    </div>
  );
}

function Rows({
  state,
  findings,
  dismissed,
}: {
  state: PanelState;
  findings: readonly Finding[];
  dismissed: boolean;
}) {
  const limit = useSignal(PAGE_SIZE);
  return (
    <>
      <ul
        class={dismissed ? 'problems-dismissed' : undefined}
        aria-label={dismissed ? 'Dismissed' : 'Problems'}
      >
        {findings.slice(0, limit.value).map((finding) => (
          <ProblemRow key={finding.key} state={state} finding={finding} dismissed={dismissed} />
        ))}
      </ul>
      {findings.length > limit.value && (
        <p class="problems-note">
          <button type="button" class="link" onClick={() => (limit.value += PAGE_SIZE)}>
            Show more ({formatCount(findings.length - limit.value)} left)
          </button>
        </p>
      )}
    </>
  );
}
