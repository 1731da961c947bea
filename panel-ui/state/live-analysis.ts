import { type Pace, TimeSlicer } from './time-slicer.ts';
import { afterMs, nextFrame } from './waits.ts';

const MIN_REST_MS = 250;

interface Analysis<Result> {
  readonly pace: Pace;
  /** The rest after a pass, as a multiple of its work. At 4, live traffic gets at most a fifth of the thread. */
  readonly restRatio: number;
  /** For an analysis that remembers, where one long pass does not mean that the next will be long. */
  readonly maxRestMs?: number;
  readonly analyse: () => Iterator<void, Result>;
  readonly onResult: (result: Result) => void;
}

/**
 * Repeats an analysis of the whole trace whenever the trace has changed, with a rest between passes. A repeat starts
 * in an animation frame, so a hidden panel starts none.
 */
export class LiveAnalysis<Result> {
  readonly #analysis: Analysis<Result>;
  readonly #slicer: TimeSlicer;
  #state: 'idle' | 'starting' | 'running' | 'resting' = 'idle';
  #stale = false;
  #cancelWait: (() => void) | undefined;

  constructor(analysis: Analysis<Result>) {
    this.#analysis = analysis;
    this.#slicer = new TimeSlicer(analysis.pace);
  }

  /** Whether the trace has changed since the latest pass began. */
  get isStale(): boolean {
    return this.#stale;
  }

  /** Drops any pass under way, and starts one at once. */
  startNow(): void {
    this.stop();
    this.#state = 'running';
    this.#stale = false;
    this.#slicer.run(this.#analysis.analyse(), (result, workedMs) => {
      const { restRatio, maxRestMs = Infinity } = this.#analysis;
      this.#rest(Math.min(maxRestMs, Math.max(MIN_REST_MS, workedMs * restRatio)));
      this.#analysis.onResult(result);
    });
  }

  /** Drops any pass under way, and starts one in the next frame. */
  restart(): void {
    this.stop();
    this.#state = 'starting';
    this.#cancelWait = nextFrame(() => this.startNow());
  }

  /** Asks for another pass, after the one under way and its rest. */
  markStale(): void {
    this.#stale = true;
    if (this.#state === 'idle') this.restart();
  }

  stop(): void {
    this.#slicer.cancel();
    this.#cancelWait?.();
    this.#cancelWait = undefined;
    this.#state = 'idle';
  }

  #rest(duration: number): void {
    this.#state = 'resting';
    this.#cancelWait = afterMs(duration)(() => {
      if (this.#stale) this.restart();
      else this.#state = 'idle';
    });
  }
}
