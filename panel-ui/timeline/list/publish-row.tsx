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
import { subscriberCount } from './columns.ts';

export const ROW_HEIGHT = 20;
const FRAME_MS = 1000 / 60;
const MAX_INDENT = 5;

interface RowProps {
  readonly id: string;
  readonly publish: PublishRecord;
  readonly row: number;
  readonly origin: number;
  readonly selected: boolean;
  readonly showContext: boolean;
}

export function PublishRow({ id, publish, row, origin, selected, showContext }: RowProps) {
  const {
    event,
    depth,
    stack: { site },
  } = publish;
  const total = totalOf(publish);
  const error = hasError(publish);
  const count = subscriberCount(publish);
  const left = publish.deliveries.filter(
    ({ outcome }) => outcome === 'filtered' || outcome === 'skipped',
  ).length;
  const where = [busName(event), showContext && publish.bus.context.label].filter(Boolean).join(' · ');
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
        {formatOffset(publish.time - origin)}
      </div>
      <div role="gridcell" title={where ? `${eventName(event)} on ${where}` : eventName(event)}>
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
      <div role="gridcell" class={count === left ? 'numeric muted' : 'numeric'}>
        {left > 0 && `${formatCount(count - left)}/`}
        {formatCount(count)}
        {publish.untraced !== undefined && (
          <span title="The bus may have subscribers that tracing cannot see">+</span>
        )}
      </div>
      <div role="gridcell" class={(total ?? 0) > FRAME_MS ? 'numeric slow' : 'numeric'}>
        {total === undefined ? 'running' : formatDuration(total, resolutionOf(publish))}
      </div>
    </div>
  );
}
