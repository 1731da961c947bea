import { useEffect, useRef, useState } from 'preact/hooks';
import { subscriberKey, type Statistics } from '../../trace/analysis/statistics/statistics.ts';
import { countOfRuns } from '../../trace/store/thinned-runs.ts';
import { formatCount, plural } from '../../trace/text/format.ts';
import { eventName } from '../../trace/text/labels.ts';
import { graphScope } from '../graph/graph-scope.ts';
import type { PanelState } from '../state/panel-state.ts';
import { Split } from '../widgets/split.tsx';
import { followStatistics } from './live-statistics.ts';
import { SubscriberLives } from './subscriber-lives.tsx';
import { SubscriberTable } from './subscriber-table.tsx';

export function SubscribersView({ state }: { state: PanelState }) {
  const [statistics, setStatistics] = useState<Statistics | null>(null);
  const showing = state.tab.value === 'subscribers';
  const source = state.traffic.value;
  const filter = state.filter.value;
  const range = state.range.value;
  useEffect(() => {
    if (!showing) return undefined;
    return followStatistics(source, graphScope(filter, range), setStatistics);
  }, [showing, source, filter, range]);
  // Counts of another scope would mislead, and would keep dropped publishes in memory.
  useEffect(() => () => setStatistics(null), [showing, source, range]);
  return <Counted state={state} statistics={showing ? statistics : null} />;
}

const NO_ROWS: Statistics['subscribers'] = [];

function Counted({ state, statistics }: { state: PanelState; statistics: Statistics | null }) {
  const subscribers = statistics?.subscribers ?? NO_ROWS;
  const [lifeKey, setLifeKey] = useState<string>();
  const opened = subscribers.find(({ key }) => key === lifeKey);
  const footer = useRef<HTMLParagraphElement>(null);
  const closeLife = () => {
    setLifeKey(undefined);
    footer.current!.parentElement!.querySelector<HTMLElement>('[role=grid]')?.focus();
  };
  const selected = statistics && state.selected.value;
  const range = statistics && state.range.value;
  const narrowed = !!(state.question.value ?? range);
  const { dropped, unrecorded, thinned, thinnedRuns } = state.source.value;
  const uncounted = dropped + unrecorded + thinned - countOfRuns(thinnedRuns);
  const marked = new Set(
    selected?.deliveries.map((each) => subscriberKey(selected.event, each.subscription)),
  );
  const calls = subscribers.reduce((sum, row) => sum + row.calls, 0);
  const thinnedCalls = subscribers.reduce((sum, row) => sum + row.thinned, 0);
  const empty = narrowed
    ? 'No subscriber matches the filter and the time range.'
    : 'No subscriptions yet. They appear here once the app subscribes to a traced event.';
  return (
    <>
      <Split
        direction="column"
        share={0.55}
        sizes={state.settings.sizes}
        name="subscribers.life"
        label="Size of the subscriber's life"
        first={
          <SubscriberTable
            state={state}
            subscribers={subscribers}
            marked={marked}
            whole={!narrowed && uncounted === 0}
            onShowLife={({ key }) => setLifeKey(key)}
          />
        }
        second={opened && <SubscriberLives key={opened.key} state={state} row={opened} onClose={closeLife} />}
      />
      {subscribers.length === 0 && <p class="muted subscribers-empty">{statistics ? empty : 'Counting…'}</p>}
      {thinnedCalls > 0 && (
        <p class="thinned-note">
          Calls, Self, Total and Mean include {formatCount(thinnedCalls)} thinned. p50, p95 and Max are of the
          kept calls.
        </p>
      )}
      <p ref={footer} class="muted subscribers-footer">
        {statistics && (
          <span>
            {plural(subscribers.length, 'subscriber')}, {plural(calls, 'call')}
            {range && ' in the selected time range'}
          </span>
        )}
        {statistics && state.library.filter.value && <span class="clip">Library internals are hidden</span>}
        {range && (
          <button type="button" class="link" onClick={() => state.setRange(null)}>
            Whole trace
          </button>
        )}
        {selected && marked.size > 0 && (
          <span class="clip">
            <i class="subscriber-mark" /> subscribers of the selected {eventName(selected.event)}
          </span>
        )}
        <span class="clip subscribers-hint">Click a name for its life. Right-click or Enter for actions</span>
      </p>
    </>
  );
}
