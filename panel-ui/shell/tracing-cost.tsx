import { useEffect, useReducer } from 'preact/hooks';
import { WINDOW_MS } from '../../trace/wire/overhead-meter.ts';
import type { Recording } from '../../trace/wire/recording.ts';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';
import { afterMs } from '../state/waits.ts';

/** Past this share of the page's time, thinning is offered. */
const COSTLY = 0.05;
const TICK_MS = 500;

export const THIN_HINT =
  'Keep a sample of each event that repeats fast, and only count the rest. Rare events, errors and slow calls are always kept.';

function percent(share: number): string {
  if (share > 0 && share < 0.001) return '<0.1%';
  return `${Number((share * 100).toFixed(share < 0.1 ? 1 : 0))}%`;
}

/** The share of the page's time that tracing takes, and the switch that lowers it. */
export function TracingCost({ state, live }: { state: PanelState; live: Recording }) {
  useRevision(state);
  const [, tick] = useReducer<number, void>((count) => count + 1, 0);
  const { overhead } = live;
  const { share, peak } = overhead ?? { share: 0, peak: 0 };
  // A page that has gone quiet sends nothing that would redraw this.
  useEffect(() => (share > 0 || peak > COSTLY ? afterMs(TICK_MS)(() => tick()) : undefined));

  const { thin } = state.settings;
  const contexts = state.host.program ? 'process or thread' : 'page, frame or worker';
  const offered = !thin.value && peak > COSTLY;
  if (!overhead && !thin.value) return null;
  return (
    <span class="tracing-cost">
      {overhead && (
        <span
          class={share > COSTLY ? 'status-loss' : undefined}
          title={`The share of the last ${WINDOW_MS / 1000} seconds that tracing took, in the busiest ${contexts}`}
        >
          tracing {percent(share)}
          {offered && share <= COSTLY && `, was ${percent(peak)}`}
        </span>
      )}{' '}
      {(offered || thin.value) && (
        <button type="button" class="link" title={THIN_HINT} onClick={() => (thin.value = !thin.value)}>
          {thin.value ? 'Stop thinning' : 'Thin hot events'}
        </button>
      )}
    </span>
  );
}
