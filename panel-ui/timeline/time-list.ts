import { firstFrom } from '../../trace/store/by-time.ts';
import type { PublishRecord } from '../../trace/store/records.ts';
import { firstTimeAfter, firstTimeFrom } from './sorted-times.ts';
import type { TimeScale } from './time-scale.ts';

type Visit = (first: PublishRecord, px: number, count: number) => void;

/**
 * From the index `from`, visits each pixel column that has publishes: the cost follows the width, not their number.
 * It is quicker given the `times` of the items.
 */
export function eachColumn(
  items: readonly PublishRecord[],
  from: number,
  scale: TimeScale,
  visit: Visit,
  times?: readonly number[],
): void {
  const timeAt = (at: number): number => (times ? times[at] : items[at]?.time) ?? Infinity;
  const search = (time: number, low: number): number =>
    times ? firstTimeFrom(times, time, low) : firstFrom(items, time, low);
  for (let at = from; at < items.length && timeAt(at) <= scale.range.end;) {
    const px = Math.floor(scale.toPx(timeAt(at)));
    const limit = scale.toTime(px + 1);
    const alone = timeAt(at + 1) >= limit;
    const next = alone ? at + 1 : search(limit, at + 1);
    visit(items[at]!, px, next - at);
    at = next;
  }
}

/** Publishes by time. Adding the newest and removing the oldest take constant time on average. */
export class TimeList {
  readonly #items: PublishRecord[] = [];
  /** The time of each item. */
  readonly #times: number[] = [];
  /** Items before this index are removed, and wait to be cut off together. */
  #head = 0;

  get size(): number {
    return this.#items.length - this.#head;
  }

  has(publish: PublishRecord): boolean {
    return this.#indexOf(publish) >= 0;
  }

  anyBetween(start: number, end: number): boolean {
    return (this.#times[this.#firstFrom(start)] ?? Infinity) <= end;
  }

  add(publish: PublishRecord): void {
    const { time } = publish;
    if (this.size === 0 || this.#times.at(-1)! <= time) {
      this.#items.push(publish);
      this.#times.push(time);
      return;
    }
    const at = firstTimeAfter(this.#times, time, this.#head);
    this.#items.splice(at, 0, publish);
    this.#times.splice(at, 0, time);
  }

  delete(publish: PublishRecord): void {
    const [items, times] = [this.#items, this.#times];
    const at = items[this.#head] === publish ? this.#head : this.#indexOf(publish);
    if (at < 0) return;
    if (at - this.#head > items.length - at) this.#cut(at, 1);
    else {
      for (let to = at; to > this.#head; to--) {
        items[to] = items[to - 1]!;
        times[to] = times[to - 1]!;
      }
      this.#head++;
    }
    if (this.#head * 16 > items.length) {
      this.#cut(0, this.#head);
      this.#head = 0;
    }
  }

  /** Begins `lookBack` milliseconds before the scale does, but by no more publishes than the scale has pixels. */
  eachColumn(scale: TimeScale, visit: Visit, lookBack = 0): void {
    const { start } = scale.range;
    const from = Math.max(this.#firstFrom(start - lookBack), this.#firstFrom(start) - Math.ceil(scale.width));
    eachColumn(this.#items, from, scale, visit, this.#times);
  }

  #firstFrom(time: number): number {
    return firstTimeFrom(this.#times, time, this.#head);
  }

  /** -1 when it is not there. */
  #indexOf(publish: PublishRecord): number {
    for (let at = this.#firstFrom(publish.time); this.#times[at] === publish.time; at++) {
      if (this.#items[at] === publish) return at;
    }
    return -1;
  }

  #cut(from: number, count: number): void {
    this.#items.splice(from, count);
    this.#times.splice(from, count);
  }
}
