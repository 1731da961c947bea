import { extentOf } from '../../trace/analysis/publish-times.ts';
import { indexByTime } from '../../trace/store/by-time.ts';
import type { PublishRecord, TraceSource } from '../../trace/store/records.ts';
import { overlaps } from '../../trace/store/thinned-runs.ts';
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

/** Whether thinned publishes of the same event may lie between two kept ones. */
export function followsThinned(
  { thinnedRuns }: TraceSource,
  publish: PublishRecord,
  previous: PublishRecord,
): boolean {
  const between = { start: previous.time, end: publish.time };
  return thinnedRuns.some((run) => run.event === publish.event && overlaps(run, between));
}

/** A run does not say what caused its publishes, so any of the same time and context may hold some. */
export function mayHaveThinnedEffects({ thinnedRuns }: TraceSource, publish: PublishRecord): boolean {
  if (publish.deliveries.length === 0) return false;
  const during = { start: publish.time, end: publish.time + extentOf(publish) };
  return thinnedRuns.some((run) => run.bus.context === publish.bus.context && overlaps(run, during));
}

/** The bus of a publish, with its number if it needs one. Empty for an event class's only instance. */
export function busLabel(source: TraceSource, { bus, event }: PublishRecord): string {
  const name = busName(event);
  const number = busNumber(source, bus);
  return number === null ? name : `${name || 'instance'} #${number}`;
}
