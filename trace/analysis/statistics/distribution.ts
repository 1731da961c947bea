/** A percentile is a time that was measured, at most this much above the exact one. */
export const PERCENTILE_ERROR = 0.01;

const BUCKET_WIDTH = Math.log1p(PERCENTILE_ERROR);
/** A nanosecond, far below any clock's step. */
const SHORTEST = 1e-6;

/** Durations in buckets of equal ratio, so that its size follows their spread and not their number. */
export class Distribution {
  readonly #buckets = new Map<number, { count: number; max: number }>();
  #count = 0;

  add(ms: number): void {
    this.#fill(Math.floor(Math.log(Math.max(ms, SHORTEST)) / BUCKET_WIDTH), 1, ms);
  }

  absorb(other: Distribution): void {
    for (const [key, { count, max }] of other.#buckets) this.#fill(key, count, max);
  }

  #fill(key: number, count: number, max: number): void {
    const bucket = this.#buckets.get(key);
    if (bucket) {
      bucket.count += count;
      bucket.max = Math.max(bucket.max, max);
    } else this.#buckets.set(key, { count, max });
    this.#count += count;
  }

  /** By nearest rank. Undefined while it is empty. */
  percentile(percent: number): number | undefined {
    let rank = Math.ceil((this.#count * percent) / 100);
    for (const { count, max } of [...this.#buckets.values()].sort((a, b) => a.max - b.max)) {
      if ((rank -= count) <= 0) return max;
    }
    return undefined;
  }
}
