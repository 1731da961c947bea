import type { PublishRecord } from '../../../trace/store/records.ts';
import { formatClock, formatCount, formatDuration, formatOffset } from '../../../trace/text/format.ts';
import {
  busName,
  eventName,
  fullPosition,
  publisherName,
  shortPosition,
} from '../../../trace/text/labels.ts';
import { Icon } from '../../widgets/icon.tsx';
import { hasError, resolutionOf, totalOf } from '../../../trace/analysis/publish-times.ts';
import { busNumber } from '../../state/bus-numbers.ts';
import { useRevision } from '../../state/use-revision.ts';
import type { TimelineModel } from '../timeline-model.ts';
import { isSlow, subscriberCount } from './columns.ts';
import type { Burst } from './rows.ts';

export const ROW_HEIGHT = 20;
const MAX_INDENT = 5;

interface RowProps {
  readonly id: string;
  readonly publish: PublishRecord;
  readonly row: number;
  readonly model: TimelineModel;
  readonly selected: boolean;
  readonly burst: Burst | undefined;
}

export function PublishRow({ id, publish, row, model, selected, burst }: RowProps) {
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
  const where = [bus, state.view.contexts.length > 1 && publish.bus.context.label]
    .filter(Boolean)
    .join(' · ');
  return (
    <div
      id={id}
      role="row"
      class={`list-row${row % 2 ? ' odd' : ''}${error ? ' failed' : ''}`}
      aria-rowindex={row + 2}
      aria-selected={selected}
      style={{ top: `${row * ROW_HEIGHT}px` }}
    >
      <div role="gridcell" class="numeric muted" title={formatClock(publish.time)}>
        {formatOffset(publish.time - state.origin)}
      </div>
      <div role="gridcell" title={where ? `${eventName(event)} on ${where}` : eventName(event)}>
        {leads && (
          <BurstToggle
            burst={burst}
            sampled={model.index.isThinned(event)}
            toggle={() => model.unfold(publish)}
          />
        )}
        {leads && ' '}
        {burst && !leads && <span class="burst-member" />}
        {depth > 0 && (
          <span
            class="muted"
            role="img"
            aria-label="nested"
            style={{ marginLeft: `${(Math.min(depth, MAX_INDENT) - 1) * 10}px` }}
          >
            <Icon name="caused" />
          </span>
        )}
        {error && (
          <span class="row-error" role="img" aria-label="error">
            <Icon name="error" />
          </span>
        )}
        {eventName(event)} {where && <span class="muted">{where}</span>}
      </div>
      <div role="gridcell" title={site ? `${publisherName(publish)}\n${fullPosition(site)}` : undefined}>
        {publisherName(publish)} {site && <span class="muted row-site">{shortPosition(site)}</span>}
      </div>
      <Subscribers publish={publish} />
      <div
        role="gridcell"
        class={isSlow(publish) ? 'numeric slow' : 'numeric'}
        title={summed ? `The sum of ${formatCount(burst.count)} publishes` : undefined}
      >
        {summed && <span class="muted">Σ </span>}
        {total === undefined ? 'running' : formatDuration(total, resolutionOf(publish))}
      </div>
    </div>
  );
}

function BurstToggle({
  burst: { count, open },
  sampled,
  toggle,
}: {
  burst: Burst;
  sampled: boolean;
  toggle: () => void;
}) {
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
      ×{formatCount(count)}
      {kept}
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
