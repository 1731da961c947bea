/** Runs a job in an animation frame, at most once an interval. Frames stop in a hidden panel, and so does the job. */
export class FrameThrottle {
  readonly #job: () => void;
  readonly #interval: number;
  #frame = 0;
  #lastRun = -Infinity;

  constructor(job: () => void, interval = 0) {
    this.#job = job;
    this.#interval = interval;
  }

  request(): void {
    this.#frame ||= requestAnimationFrame((now) => {
      this.#frame = 0;
      if (now - this.#lastRun < this.#interval) return this.request();
      this.#lastRun = now;
      this.#job();
    });
  }

  cancel(): void {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
  }
}
