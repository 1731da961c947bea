import type { PublishRecord } from '../../../trace/store/records.ts';
import { formatClock, formatCount, formatDuration, formatOffset } from '../../../trace/text/format.ts';
import {
  busName,
  eventName,
  fullPosition,
  publisherName,
  shortPosition,
  viaTextOf,
} from '../../../trace/text/labels.ts';
import { Icon } from '../../widgets/icon.tsx';
import { hasError, resolutionOf, totalOf } from '../../../trace/analysis/publish-times.ts';
import { busNumber, hasSeveralBuses } from '../../state/bus-numbers.ts';
import { useRevision } from '../../state/use-revision.ts';
import { CutName } from '../names/cut-name.tsx';
import type { TimelineModel } from '../timeline-model.ts';
import { isSlow, subscriberCount, type ListLayout } from './columns.ts';
import type { Burst } from './rows.ts';

export const ROW_HEIGHT = 20;
const MAX_INDENT = 5;
const INDENT_PX = 10;
/** The room that list.css gives to what shares a cell with the event's name. */
const CELL_PADDING_PX = 14;
const ICON_PX = 17;
const BURST_TOGGLE_PX = 26;

interface RowProps {
  readonly id: string;
  readonly publish: PublishRecord;
  readonly row: number;
  readonly model: TimelineModel;
  readonly selected: boolean;
  readonly burst: Burst | undefined;
  readonly layout: ListLayout;
}

export function PublishRow({ id, publish, row, model, selected, burst, layout }: RowProps) {
  const { state } = model;
  useRevision(state);
  const {
    event,
    depth,
    stack: { site },
  } = publish;
  const leads = burst?.leader === publish;
  const summed = leads && !burst.open;
  const total = summed ? burst.work : totalOf(publish);
  const error = hasError(publish);
  const number = busNumber(state.source.value, publish.bus);
  const bus = number === null ? busName(event) : `${busName(event)} #${number}`.trim();
  const context = state.view.contexts.length > 1 && publish.bus.context.label;
  const where = [bus, context].filter(Boolean).join(' · ');
  const shownWhere = [(number !== null || hasSeveralBuses(state.source.value)) && bus, context]
    .filter(Boolean)
    .join(' · ');

  const sampled = model.index.isThinned(event);
  // Nesting gives way to the name in a narrow column.
  const indent = Math.min(
    Math.max(0, Math.min(depth, MAX_INDENT) - 1) * INDENT_PX,
    Math.max(0, layout.eventWidth - 220),
  );
  const via = viaTextOf(publish);
  const icons = [depth > 0, via, error, burst && !leads].filter(Boolean).length;
  const toggle = leads ? BURST_TOGGLE_PX + model.names.widthOf(burstText(burst, sampled)) : 0;
  const room = Math.floor(layout.eventWidth - CELL_PADDING_PX - indent - icons * ICON_PX - toggle);
  return (
    <div
      id={id}
      role="row"
      class={`list-row${row % 2 ? ' odd' : ''}${error ? ' failed' : ''}${publish.interaction ? ' in-interaction' : ''}`}
      aria-rowindex={row + 2}
      aria-selected={selected}
      style={{ top: `${row * ROW_HEIGHT}px` }}
    >
      {layout.has('Time') && (
        <div role="gridcell" class="numeric muted" title={formatClock(publish.time)}>
          {formatOffset(publish.time - state.origin)}
        </div>
      )}
      <div role="gridcell" title={where ? `${eventName(event)} on ${where}` : eventName(event)}>
        {leads && <BurstToggle burst={burst} sampled={sampled} toggle={() => model.unfold(publish)} />}
        {leads && ' '}
        {burst && !leads && <span class="burst-member" />}
        {depth > 0 && (
          <span class="muted" role="img" aria-label="nested" style={{ marginLeft: `${indent}px` }}>
            <Icon name="caused" />
          </span>
        )}
        {via && (
          <span class="muted" role="img" aria-label={`${publish.causeVia} cause`} title={via}>
            <Icon name="later" />
          </span>
        )}
        {error && (
          <span class="row-error" role="img" aria-label="error">
            <Icon name="error" />
          </span>
        )}
        <CutName name={eventName(event)} cut={model.names.fit(event, room)} />
        {shownWhere && <span class="muted"> {shownWhere}</span>}
      </div>
      {layout.has('Publisher') && (
        <div role="gridcell" title={site ? `${publisherName(publish)}\n${fullPosition(site)}` : undefined}>
          {publisherName(publish)} {site && <span class="muted row-site">{shortPosition(site)}</span>}
        </div>
      )}
      {layout.has('Subs') && <Subscribers publish={publish} />}
      {layout.has('Total') && (
        <div
          role="gridcell"
          class={isSlow(publish) ? 'numeric slow' : 'numeric'}
          title={summed ? `The sum of ${formatCount(burst.count)} publishes` : undefined}
        >
          {summed && <span class="muted">Σ </span>}
          {total === undefined ? 'running' : formatDuration(total, resolutionOf(publish))}
        </div>
      )}
    </div>
  );
}

const burstText = ({ count }: Burst, sampled: boolean): string =>
  `×${formatCount(count)}${sampled ? ' kept' : ''}`;

function BurstToggle({ burst, sampled, toggle }: { burst: Burst; sampled: boolean; toggle: () => void }) {
  const { count, open } = burst;
  const kept = sampled ? ' kept' : '';
  const label = `Burst of ${formatCount(count)}${kept} publishes`;
  return (
    <button
      type="button"
      class="burst-toggle"
      tabIndex={-1}
      aria-label={label}
      aria-expanded={open}
      title={open ? label : `${label}. This row shows the one listed first.`}
      // A press on the rest of the row selects it, and a double click zooms.
      onMouseDown={(event) => {
        event.preventDefault();
        event.stopPropagation();
      }}
      onDblClick={(event) => event.stopPropagation()}
      onClick={toggle}
    >
      {burstText(burst, sampled)}
    </button>
  );
}

function Subscribers({ publish }: { publish: PublishRecord }) {
  const count = subscriberCount(publish);
  const left = publish.deliveries.filter(
    ({ outcome }) => outcome === 'filtered' || outcome === 'skipped',
  ).length;
  const partial = publish.untraced !== undefined;
  const notes = [
    left > 0 && `${formatCount(left)} filtered out or skipped.`,
    partial && 'The bus may have more subscribers, which tracing cannot see.',
  ];
  return (
    <div
      role="gridcell"
      class={count === left ? 'numeric muted' : 'numeric'}
      title={notes.filter(Boolean).join(' ') || undefined}
    >
      {left > 0 && `${formatCount(count - left)} of `}
      {formatCount(count)}
      {partial && <span class="muted row-note"> traced</span>}
    </div>
  );
}
