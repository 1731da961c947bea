import type { DeliveryRecord } from '../store/records.ts';
import { measured, resolutionOf } from '../analysis/publish-times.ts';
import { formatDuration } from './format.ts';

export const outcomeText = ({ outcome, phase }: DeliveryRecord): string =>
  outcome === 'pending' ? (phase ?? outcome) : outcome;

/** The duration, or why there is none. */
export const deliveryTime = (delivery: DeliveryRecord): string =>
  measured(delivery)
    ? formatDuration(delivery.duration, resolutionOf(delivery.publish))
    : outcomeText(delivery);

/** The times that add something to the duration, as phrases. */
export function deliveryFacts(delivery: DeliveryRecord): string[] {
  if (!measured(delivery)) return [];
  const time = (ms: number) => formatDuration(ms, resolutionOf(delivery.publish));
  const { wait, duration, selfTime, settledAfter, subscription } = delivery;
  const facts = [];
  if (subscription.schedule !== 'sync' || wait >= 1) facts.push(`waited ${time(wait)}`);
  if (time(selfTime) !== time(duration)) facts.push(`self ${time(selfTime)}`);
  if (settledAfter !== undefined) facts.push(`settled after ${time(settledAfter)}`);
  return facts;
}
