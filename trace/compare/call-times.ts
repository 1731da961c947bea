import { Distribution } from '../analysis/statistics/distribution.ts';

const MIN_MS_PER_CALL = 1;
const MIN_CLOCK_STEPS = 4;
const OF_SEVERAL_CALLS = { ratio: 2, msInAll: 10 };
/** One call may just have been held up by the compiler or by another process. */
const OF_ONE_CALL = { ratio: 10, msInAll: 30 };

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
    const calls = this.#kept + this.#thinned;
    const least = calls === 1 ? OF_ONE_CALL : OF_SEVERAL_CALLS;
    return (
      after >= before * least.ratio &&
      added >= Math.max(MIN_MS_PER_CALL, clockStep * MIN_CLOCK_STEPS) &&
      added * calls >= least.msInAll
    );
  }
}
