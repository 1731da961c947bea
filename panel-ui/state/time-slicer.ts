import type { Wait } from './waits.ts';

export interface Pace {
  readonly sliceMs: number;
  readonly betweenSlices: Wait;
  /** More than 1 where a step costs less than reading the clock does. */
  readonly stepsPerClockReading?: number;
}

/** Runs one long job at a time, in slices that leave room for input and painting. */
export class TimeSlicer {
  readonly #pace: Pace;
  #cancelWait: (() => void) | undefined;

  constructor(pace: Pace) {
    this.#pace = pace;
  }

  /** Whether a job is waiting for its next slice. */
  get busy(): boolean {
    return this.#cancelWait !== undefined;
  }

  /** Replaces any job under way. The first slice runs at once, so a short job is done when this returns. */
  run<Result>(steps: Iterator<void, Result>, onDone: (result: Result, workedMs: number) => void): void {
    const { sliceMs, betweenSlices, stepsPerClockReading = 1 } = this.#pace;
    let workedMs = 0;
    const slice = (): void => {
      this.#cancelWait = undefined;
      const start = performance.now();
      let step = steps.next();
      for (let taken = 1; !step.done; taken++) {
        if (taken % stepsPerClockReading === 0 && performance.now() - start >= sliceMs) break;
        step = steps.next();
      }
      workedMs += performance.now() - start;
      if (step.done) onDone(step.value, workedMs);
      else this.#cancelWait = betweenSlices(slice);
    };
    this.cancel();
    slice();
  }

  cancel(): void {
    this.#cancelWait?.();
    this.#cancelWait = undefined;
  }
}
