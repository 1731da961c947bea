import { now } from './clock.ts';

/**
 * Time as the app would have spent it untraced. While a publish or a delivery is under way, this clock stands still
 * during the tracer's own work, so no duration counts that work and nested spans still lie inside each other. It
 * catches up with the real clock before the next outermost one.
 */
export class AppClock {
  /** All the time that the tracer's work has taken. */
  overhead = 0;
  /** How far it is behind the real clock. */
  #lag = 0;
  /** The publishes and deliveries under way. */
  #depth = 0;
  #isStopped = false;

  now(): number {
    return this.at(now());
  }

  /** What it read at a real instant that has just passed. */
  at(realTime: number): number {
    return this.#depth > 0 ? realTime - this.#lag : realTime;
  }

  since(time: number): number {
    return Math.max(0, this.now() - time);
  }

  /** A span begins. Returns what to give `leave`, which so mends a `leave` that a stack overflow skipped. */
  enter(): number {
    if (this.#depth === 0) this.#lag = 0;
    return this.reenter();
  }

  /** A span that was left goes on, as far behind as it was. */
  reenter(): number {
    this.#depth++;
    return this.#depth - 1;
  }

  leave(outerDepth: number): void {
    this.#depth = outerDepth;
  }

  /** The tracer's work begins. Returns what to give `restart`: undefined inside other such work. */
  stop(realTime = now()): number | undefined {
    if (this.#isStopped) return undefined;
    this.#isStopped = true;
    return realTime;
  }

  /** Returns the real time. */
  restart(stoppedAt: number | undefined): number {
    if (stoppedAt !== undefined) this.#isStopped = false;
    const realTime = now();
    const spent = realTime - (stoppedAt ?? realTime);
    this.overhead += spent;
    this.#lag += spent;
    return realTime;
  }

  /** Runs work of the tracer's. */
  stoppedFor<Result>(work: () => Result): Result {
    const stoppedAt = this.stop();
    try {
      return work();
    } finally {
      this.restart(stoppedAt);
    }
  }
}
