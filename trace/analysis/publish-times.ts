import type { DeliveryRecord, PublishRecord, TraceSource } from '../store/records.ts';

export const failed = ({ outcome }: DeliveryRecord): boolean => outcome === 'threw' || outcome === 'rejected';

export const hasError = (publish: PublishRecord): boolean => publish.deliveries.some(failed);

/** Whether the subscriber was called and has returned, so that its times mean something. */
export const measured = ({ outcome, phase }: DeliveryRecord): boolean =>
  outcome === 'pending' ? phase === 'awaiting' : outcome !== 'filtered' && outcome !== 'skipped';

/** From the publish until its last subscriber returned or settled. */
export function extentOf(publish: PublishRecord): number {
  let extent = publish.duration ?? 0;
  for (const { wait, duration, settledAfter = 0 } of publish.deliveries) {
    extent = Math.max(extent, wait + Math.max(duration, settledAfter));
  }
  return extent;
}

/** The time it kept the thread busy: the call, and the subscribers scheduled for later. Undefined while under way. */
export function totalOf(publish: PublishRecord): number | undefined {
  let total = publish.duration;
  if (total === undefined) return undefined;
  for (const delivery of publish.deliveries) {
    if (delivery.subscription.schedule !== 'sync' && measured(delivery)) total += delivery.duration;
  }
  return total;
}

export const resolutionOf = (publish: PublishRecord): number => publish.bus.context.timerResolution;

/** The largest clock step of any context, for a time that sums over all of them. */
export const coarsestResolution = ({ contexts }: TraceSource): number =>
  contexts.reduce((step, each) => Math.max(step, each.timerResolution), 0);

/** One frame at 60 Hz: what counts as slow. */
export const FRAME_MS = 1000 / 60;
