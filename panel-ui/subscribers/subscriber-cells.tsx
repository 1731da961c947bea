import type { SubscriberStatistics } from '../../trace/analysis/statistics/statistics.ts';
import { formatCount } from '../../trace/text/format.ts';
import { busName, noCallsText } from '../../trace/text/labels.ts';
import type { PanelState } from '../state/panel-state.ts';
import { Icon } from '../widgets/icon.tsx';
import { SiteLink } from '../widgets/site-link.tsx';
import { SUBSCRIBER_COLUMNS } from './subscriber-columns.ts';

const EVIDENCE_HINTS = { slowest: 'Show slowest call', lastError: 'Show latest error' };

interface CellsProps {
  readonly state: PanelState;
  readonly row: SubscriberStatistics;
  /** It is a subscriber of the selected publish. */
  readonly marked: boolean;
  /** The statistics cover every publish, so no calls means none at all. */
  readonly whole: boolean;
  readonly onShowLife: () => void;
}

export function SubscriberCells({ state, row, marked, whole, onShowLife }: CellsProps) {
  const [name, event, ...numbers] = SUBSCRIBER_COLUMNS;
  const remarks = (['thinned', 'filtered', 'skipped', 'pending'] as const)
    .filter((kind) => row[kind] > 0)
    .map((kind) => `${formatCount(row[kind])} ${kind}`)
    .join(', ');
  const note = remarks || (row.calls === 0 && (whole ? noCallsText(row.event) : 'no calls'));
  const eventLabel = `${event!.text(row)} ${busName(row.event)}`.trim();
  return (
    <>
      <div role="gridcell" class="subscriber-name">
        {marked && <i role="img" aria-label="Subscriber of the selected publish" class="subscriber-mark" />}
        <button type="button" class="clip" title={name!.text(row)} tabIndex={-1} onClick={onShowLife}>
          {name!.text(row)}
        </button>{' '}
        {note && <span class="badge">{note}</span>}{' '}
        <SiteLink state={state} site={row.subscription.stack.site} tabIndex={-1} />
      </div>
      <div role="gridcell" class="clip" title={eventLabel}>
        {event!.text(row)} <span class="muted">{busName(row.event)}</span>
      </div>
      {numbers.map(({ label, text, evidence }) => {
        const delivery = evidence && row[evidence];
        return (
          <div key={label} role="gridcell" class="clip numeric">
            {delivery ? (
              <button
                type="button"
                class={`link ${evidence === 'lastError' ? 'subscriber-errors' : ''}`}
                tabIndex={-1}
                title={EVIDENCE_HINTS[evidence]}
                onClick={() => state.reveal(delivery.publish)}
              >
                {evidence === 'lastError' && <Icon name="error" />}
                {text(row)}
              </button>
            ) : (
              text(row)
            )}
          </div>
        );
      })}
    </>
  );
}
