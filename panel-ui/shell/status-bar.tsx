import { publishCount } from '../../trace/store/thinned-runs.ts';
import type { ConnectionStatus } from '../../trace/wire/recording.ts';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';
import { formatCount, plural } from '../../trace/text/format.ts';
import { TracingCost } from './tracing-cost.tsx';

const STATUS_TEXT: Record<ConnectionStatus, string> = {
  waiting: 'no traced page',
  connected: 'connected',
  disconnected: 'disconnected',
  unreachable: 'page needs a reload',
  orphaned: 'extension reloaded',
};

export function StatusBar({ state }: { state: PanelState }) {
  useRevision(state);
  const { live, view } = state;
  const source = state.source.value;
  const { thinned, dropped, unrecorded, contexts } = source;
  const refused = live?.refusals.reduce((sum, { count }) => sum + count, 0) ?? 0;
  const disabled = contexts.filter(({ enabled }) => !enabled).length;
  const noted = contexts.filter(({ note }) => note).length;
  // A live region would read the counts aloud many times a second.
  return (
    <div class="status-bar">
      <div class="status-facts" role="status" aria-live="off">
        <div class="status-counts">
          <span>
            {view.filtered && `${formatCount(publishCount(view))} / `}
            {plural(publishCount(source), 'publish', 'publishes')}
          </span>{' '}
          {thinned > 0 && (
            <span title="How many of the publishes were only counted, and have no payload or stack">
              {view.filtered && `${formatCount(view.thinned)} / `}
              {formatCount(thinned)} thinned{' '}
            </span>
          )}
          <span
            class={dropped > 0 ? 'status-loss' : ''}
            title={`Publishes lost to a limit, in the ${state.subject} or the panel`}
          >
            {formatCount(dropped)} dropped
          </span>{' '}
          {unrecorded > 0 && (
            <span>
              {formatCount(unrecorded)} {state.files.shown.value ? 'left out' : 'missed while paused'}{' '}
            </span>
          )}
          {refused > 0 && <span class="status-loss">{plural(refused, 'batch', 'batches')} refused </span>}
          <span
            title={contexts
              .slice(0, 20)
              .map(({ label, url, note }) => `${label}: ${url}${note ? `\n    ${note}` : ''}`)
              .join('\n')}
          >
            {plural(contexts.length, 'context')}
            {disabled > 0 && ` (${disabled} with tracing disabled)`}
            {noted > 0 && <span class="status-loss"> {formatCount(noted)} may be incomplete</span>}
          </span>{' '}
        </div>
        {live && state.host.program && live.paused && <span aria-live="polite">paused</span>}
        {live && !state.host.program && (
          <span
            class="connection"
            data-status={live.status}
            aria-live="polite"
            title={live.halted ? 'The page is at a breakpoint, or the browser has frozen it' : undefined}
          >
            {STATUS_TEXT[live.status]}
            {live.halted && ', page halted'}
            {live.paused && ', paused'}
          </span>
        )}
      </div>
      {live && <TracingCost state={state} live={live} />}
    </div>
  );
}
