import { Distribution } from '../analysis/statistics/distribution.ts';

const MIN_RATIO = 2;
const MIN_MS_PER_CALL = 1;
const MIN_CLOCK_STEPS = 4;
/** A few calls can all be held up by the compiler or by another process. */
const MIN_MS_IN_ALL = 10;

/** The self times of one subscriber's calls. */
export class CallTimes {
  readonly #distribution = new Distribution();
  #kept = 0;
  #thinned = 0;
  #thinnedTime = 0;

  add(ms: number): void {
    this.#distribution.add(ms);
    this.#kept++;
  }

  addThinned(calls: number, ms: number): void {
    this.#thinned += calls;
    this.#thinnedTime += ms;
  }

  /** Thinned calls count as the quickest, since a slow one is always kept. Undefined with no calls. */
  get median(): number | undefined {
    const rankAmongKept = (this.#kept - this.#thinned) / 2;
    if (rankAmongKept > 0) return this.#distribution.percentile((100 * rankAmongKept) / this.#kept);
    return this.#thinned > 0 ? this.#thinnedTime / this.#thinned : undefined;
  }

  /** By medians, which a pause for garbage collection does not move. */
  isClearlySlowerThan(earlier: CallTimes, clockStep: number): boolean {
    const [before, after] = [earlier.median, this.median];
    if (before === undefined || after === undefined) return false;
    const added = after - before;
    return (
      after >= before * MIN_RATIO &&
      added >= Math.max(MIN_MS_PER_CALL, clockStep * MIN_CLOCK_STEPS) &&
      added * (this.#kept + this.#thinned) >= MIN_MS_IN_ALL
    );
  }
}
