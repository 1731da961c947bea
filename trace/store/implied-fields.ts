/** What a file that has only the required fields leaves unsaid, worked out from the rest. */
import type { Delivery, Id, Phase, Publish, Subscription, Trace } from '../format.ts';

/** A subscriber that starts later than this after the one before it was scheduled, and its wait is not work. */
const MAX_GAP_MS = 1;

/** Pubscope writes a `bus`, so only in its own files does a missing `duration` mean that the call is under way. */
export function durationOf({ bus, duration, deliveries }: Publish): number | undefined {
  if (duration !== undefined || bus !== undefined) return duration;
  if (deliveries.some(({ phase }) => phase === 'running')) return undefined;
  let end = 0;
  for (const each of deliveries) {
    if (each.outcome === 'filtered' || each.outcome === 'skipped') continue;
    end = each.wait <= end + MAX_GAP_MS ? Math.max(end, each.wait + each.duration) : end + each.duration;
  }
  return Math.round(end * 1000) / 1000;
}

/** A pending delivery whose call took time has returned a promise. */
export const phaseOf = ({ outcome, phase, duration }: Delivery): Phase | undefined =>
  phase ?? (outcome === 'pending' && duration > 0 ? 'awaiting' : undefined);

/**
 * For a subscription with no `bus`, a publish that shows where it lives: the first that it received, else the
 * first of its event.
 */
export function samplePublishes({
  subscriptions,
  publishes,
}: Trace): (of: Subscription) => Publish | undefined {
  const received = new Map<Id, Publish>();
  const byEvent = new Map<string, Publish>();
  for (const publish of subscriptions.some(({ bus }) => bus === undefined) ? publishes : []) {
    if (!byEvent.has(publish.event)) byEvent.set(publish.event, publish);
    for (const { subscription } of publish.deliveries)
      if (!received.has(subscription)) received.set(subscription, publish);
  }
  return ({ id, event, bus }) => (bus === undefined ? (received.get(id) ?? byEvent.get(event)) : undefined);
}
