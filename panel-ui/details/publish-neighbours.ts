import { indexByTime } from '../../trace/store/by-time.ts';
import type { PublishRecord, TraceSource } from '../../trace/store/records.ts';
import { busName } from '../../trace/text/labels.ts';
import { busNumber } from '../state/bus-numbers.ts';

/** The latest earlier publish of the same event: on the same bus if there is one, else on any. */
export function previousPublish(
  { publishes }: TraceSource,
  publish: PublishRecord,
): PublishRecord | undefined {
  let onAnyBus;
  for (let at = indexByTime(publishes, publish) - 1; at >= 0; at--) {
    const earlier = publishes[at]!;
    if (earlier.event !== publish.event) continue;
    if (earlier.bus === publish.bus) return earlier;
    onAnyBus ??= earlier;
  }
  return onAnyBus;
}

/** The bus of a publish, with its number if it needs one. Empty for an event class's only instance. */
export function busLabel(source: TraceSource, { bus, event }: PublishRecord): string {
  const name = busName(event);
  const number = busNumber(source, bus);
  return number === null ? name : `${name || 'instance'} #${number}`;
}
