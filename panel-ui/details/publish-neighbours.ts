import { indexByTime } from '../../trace/store/by-time.ts';
import type { BusRecord, PublishRecord, TraceSource } from '../../trace/store/records.ts';
import { busName } from '../../trace/text/labels.ts';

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

/** The bus of a publish, numbered when the trace has others of its type. Empty for an event class's only instance. */
export function busLabel(source: TraceSource, { bus, event }: PublishRecord): string {
  const name = busName(event);
  // Each context has its own instance of an event class, and the context's name tells those apart.
  const onSibling = ({ bus: other }: { bus: BusRecord }) =>
    other.type === bus.type && other !== bus && (name !== '' || other.context === bus.context);
  const several =
    (name !== '' && bus.ordinal > 1) ||
    source.publishes.some(onSibling) ||
    [...source.subscriptions].some(onSibling);
  return several ? `${name || 'instance'} #${bus.ordinal}` : name;
}
