import type { PublishRecord } from './records.ts';

/** Instants, in milliseconds since the Unix epoch. */
export interface TimeRange {
  readonly start: number;
  readonly end: number;
}

/** The first index from `low` whose item is not `before`, in a list where all such items come first. */
export function partitionPoint<T>(
  items: readonly T[],
  before: (item: T, index: number) => boolean,
  low = 0,
): number {
  for (let high = items.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (before(items[middle]!, middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const firstFrom = (publishes: readonly PublishRecord[], time: number, low = 0): number =>
  partitionPoint(publishes, (publish) => publish.time < time, low);

export const firstAfter = (publishes: readonly PublishRecord[], time: number, low = 0): number =>
  partitionPoint(publishes, (publish) => publish.time <= time, low);

/** -1 when it is not there. */
export function indexByTime(publishes: readonly PublishRecord[], publish: PublishRecord, low = 0): number {
  for (let at = firstFrom(publishes, publish.time, low); publishes[at]?.time === publish.time; at++) {
    if (publishes[at] === publish) return at;
  }
  return -1;
}

/** Costs the distance from the end, where live traffic lands. */
export function insertByTime(publishes: PublishRecord[], publish: PublishRecord, low = 0): void {
  if (publishes.length === low || publishes.at(-1)!.time <= publish.time) publishes.push(publish);
  else publishes.splice(firstAfter(publishes, publish.time, low), 0, publish);
}
