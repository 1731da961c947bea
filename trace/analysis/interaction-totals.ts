import type { InteractionRecord, PublishRecord } from '../store/records.ts';
import { totalOf } from './publish-times.ts';

export interface InteractionTotals {
  readonly publishes: number;
  /** How long its publishes kept a thread busy. */
  readonly time: number;
}

/** A publish made during a delivery is part of that delivery's time, and so counts once. */
export function interactionTotals(
  interaction: InteractionRecord,
  among: readonly PublishRecord[],
): InteractionTotals {
  let publishes = 0;
  let time = 0;
  for (const publish of among) {
    if (publish.interaction !== interaction) continue;
    publishes++;
    const total = totalOf(publish);
    if (total === undefined) continue;
    const isNested = publish.cause?.publish.interaction === interaction;
    // The subscribers that a nested publish scheduled for later ran outside its cause.
    time += isNested ? total - (publish.duration ?? 0) : total;
  }
  return { publishes, time };
}
