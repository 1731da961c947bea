import type { PublishRecord } from '../../trace/store/records.ts';
import { firstFrom, indexByTime, insertByTime } from '../../trace/store/by-time.ts';
import type { TimeScale } from './time-scale.ts';

type Visit = (first: PublishRecord, px: number, count: number) => void;

/** From the index `from`, visits each pixel column that has publishes: the cost follows the width, not their number. */
export function eachColumn(
  items: readonly PublishRecord[],
  from: number,
  scale: TimeScale,
  visit: Visit,
): void {
  for (let at = from; at < items.length && items[at]!.time <= scale.range.end;) {
    const px = Math.floor(scale.toPx(items[at]!.time));
    const limit = scale.toTime(px + 1);
    const alone = (items[at + 1]?.time ?? Infinity) >= limit;
    const next = alone ? at + 1 : firstFrom(items, limit, at + 1);
    visit(items[at]!, px, next - at);
    at = next;
  }
}

/** Publishes by time. Adding the newest and removing the oldest take constant time on average. */
export class TimeList {
  readonly #items: PublishRecord[] = [];
  /** Items before this index are removed, and wait to be cut off together. */
  #head = 0;

  get size(): number {
    return this.#items.length - this.#head;
  }

  has(publish: PublishRecord): boolean {
    return indexByTime(this.#items, publish, this.#head) >= 0;
  }

  anyBetween(start: number, end: number): boolean {
    return (this.#items[firstFrom(this.#items, start, this.#head)]?.time ?? Infinity) <= end;
  }

  add(publish: PublishRecord): void {
    insertByTime(this.#items, publish, this.#head);
  }

  delete(publish: PublishRecord): void {
    const items = this.#items;
    const at = items[this.#head] === publish ? this.#head : indexByTime(items, publish, this.#head);
    if (at < 0) return;
    if (at - this.#head > items.length - at) items.splice(at, 1);
    else {
      for (let to = at; to > this.#head; to--) items[to] = items[to - 1]!;
      this.#head++;
    }
    if (this.#head * 16 > items.length) {
      items.splice(0, this.#head);
      this.#head = 0;
    }
  }

  /** Begins `lookBack` milliseconds before the scale does, but by no more publishes than the scale has pixels. */
  eachColumn(scale: TimeScale, visit: Visit, lookBack = 0): void {
    const from = (time: number) => firstFrom(this.#items, time, this.#head);
    const { start } = scale.range;
    eachColumn(
      this.#items,
      Math.max(from(start - lookBack), from(start) - Math.ceil(scale.width)),
      scale,
      visit,
    );
  }
}
