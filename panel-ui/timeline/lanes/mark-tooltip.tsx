import { useLayoutEffect, useRef } from 'preact/hooks';
import { deliveryFacts, deliveryTime } from '../../../trace/text/delivery-text.ts';
import { formatDuration, formatOffset, plural } from '../../../trace/text/format.ts';
import { eventName, publisherName } from '../../../trace/text/labels.ts';
import { failed, resolutionOf, totalOf } from '../../../trace/analysis/publish-times.ts';
import type { Mark } from './marks.ts';

const GAP = 14;

/** `x` and `y` are the pointer's place in the window. */
export function MarkTooltip({ mark, origin, x, y }: { mark: Mark; origin: number; x: number; y: number }) {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const tooltip = ref.current!;
    const room = tooltip.offsetParent!.getBoundingClientRect();
    const below = y - room.top + GAP;
    const top = below + tooltip.offsetHeight > room.height ? below - 2 * GAP - tooltip.offsetHeight : below;
    const left = Math.min(x - room.left + GAP, room.width - tooltip.offsetWidth - 4);
    tooltip.style.translate = `${Math.round(Math.max(0, left))}px ${Math.round(Math.max(0, top))}px`;
  });
  const { publish, delivery, count = 1 } = mark;
  const total = totalOf(publish);
  const error = (delivery ?? publish.deliveries.find(failed))?.error;
  const event = eventName(publish.event);
  const [time, name, facts] = delivery
    ? [deliveryTime(delivery), delivery.subscription.name, [`on ${event}`, ...deliveryFacts(delivery)]]
    : [
        total === undefined ? 'running' : formatDuration(total, resolutionOf(publish)),
        event,
        [
          `at ${formatOffset(publish.time - origin)}`,
          `from ${publisherName(publish)}`,
          plural(publish.deliveries.length, 'subscriber'),
        ],
      ];
  return (
    <div ref={ref} class="lane-tooltip" role="tooltip">
      <p class="clip">
        <b>{time}</b> {name}
      </p>
      <p class="muted">{facts.join(' · ')}</p>
      {error && (
        <p class="clip lane-tooltip-error">
          {error.name}: {error.message}
        </p>
      )}
      {count > 1 && (
        <p class="muted">
          and {plural(count - 1, 'more publish', 'more publishes')} here: zoom in to see them
        </p>
      )}
    </div>
  );
}
