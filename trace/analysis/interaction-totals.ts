import { enclosingDelivery } from '../store/causes.ts';
import type { InteractionRecord, PublishRecord } from '../store/records.ts';
import { totalOf } from './publish-times.ts';

export interface InteractionTotals {
  readonly publishes: number;
  /** How long its publishes kept a thread busy, with those of libraries that were only counted. */
  readonly time: number;
}

/** What a publish adds to its interaction's time. One made during a delivery is part of that delivery's time. */
export function shareOfInteraction(publish: PublishRecord): number {
  const total = totalOf(publish);
  if (total === undefined) return 0;
  const isNested = enclosingDelivery(publish)?.publish.interaction === publish.interaction;
  // The subscribers that a nested publish scheduled for later ran outside its cause.
  return isNested ? total - (publish.duration ?? 0) : total;
}

export function interactionTotals(
  interaction: InteractionRecord,
  among: readonly PublishRecord[],
): InteractionTotals {
  let publishes = 0;
  let time = interaction.libraryTime ?? 0;
  for (const publish of among) {
    if (publish.interaction !== interaction) continue;
    publishes++;
    time += shareOfInteraction(publish);
  }
  return { publishes, time };
}
