import type { DeliveryRecord, PublishRecord } from '../../store/records.ts';

/**
 * What is left to do, which a function returns instead of doing it: a loop from `forEach`, a function to call, or a
 * list of these in order. That lets the engine pause a long loop, so that a scan never blocks the panel.
 */
export type Work = Loop | (() => Work) | Work[] | void;

interface Loop {
  readonly items: Iterable<unknown>;
  visit(item: unknown): Work;
}

/** Pausing costs more than most calls do. */
const CALLS_BETWEEN_PAUSES = 32;

/**
 * A loop over what may be many items. It reads `items` only when its turn comes, so earlier work may fill them. For an
 * inner loop, `visit` returns more work.
 */
export const forEach = <Item>(items: Iterable<Item>, visit: (item: Item) => Work): Work => ({ items, visit });

export const forEachDelivery = (
  publishes: readonly PublishRecord[],
  visit: (delivery: DeliveryRecord) => void,
): Work => forEach(publishes, ({ deliveries }) => deliveries.forEach(visit));

/** Does the work, and yields wherever the caller may pause. */
export function* inSteps(work: Work, progress = { calls: 0 }): Generator<void> {
  if (typeof work === 'function') {
    yield* inSteps(work(), progress);
  } else if (Array.isArray(work)) {
    for (const part of work) yield* inSteps(part, progress);
  } else if (work) {
    for (const item of work.items) {
      if (++progress.calls % CALLS_BETWEEN_PAUSES === 0) yield;
      const inner = work.visit(item);
      if (inner) yield* inSteps(inner, progress);
    }
  }
}
