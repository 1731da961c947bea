import { now } from '../instrumentation/recorder/clock.ts';

// Taken once, so that fake timers installed later do not hold records back.
const { queueMicrotask, setTimeout } = globalThis;

const DELAY_MS = 25;

/** Allows a burst, and then so many a second. */
class Allowance {
  readonly #burst: number;
  readonly #perSecond: number;
  #left: number;
  #since = now();

  constructor(burst: number, perSecond: number) {
    this.#burst = burst;
    this.#perSecond = perSecond;
    this.#left = burst;
  }

  take(): boolean {
    const time = now();
    this.#left = Math.min(this.#burst, this.#left + ((time - this.#since) / 1e6) * this.#perSecond);
    this.#since = time;
    if (this.#left < 1) return false;
    this.#left--;
    return true;
  }
}

interface Paced {
  /** Writes what is drafted, if that is safe in the middle of a publish. False if it is not. */
  writeNow(): boolean;
  /** Writes all that is held. */
  flush(): void;
  fallBehind(): void;
}

/**
 * Decides when records are written. A signal that the program does not handle ends it with no warning, and a handler
 * of the tracer's would keep a busy loop from dying. So they are written as early as is cheap: at once while they are
 * few, then as the running code returns, and in a flood by a timer.
 */
export class Pacer {
  readonly #paced: Paced;
  readonly #atOnce = new Allowance(300, 100);
  readonly #onReturn = new Allowance(100, 10);
  #isFlushDue = false;
  #isInFlood = false;

  constructor(paced: Paced) {
    this.#paced = paced;
  }

  /**
   * A publish of a hot event always waits, so that a flood of one event leaves the allowance to the others. So do the
   * subscriptions that come with a flood.
   */
  changed({ wasRepeat, hasNewPublish }: { wasRepeat: boolean; hasNewPublish: boolean }): void {
    const isUrgent = !wasRepeat && (hasNewPublish || !this.#isInFlood);
    const isWritten = isUrgent && this.#atOnce.take() && this.#paced.writeNow();
    if (isWritten) return;
    this.#paced.fallBehind();
    if (this.#isFlushDue) return;
    this.#isFlushDue = true;
    this.#isInFlood = !this.#onReturn.take();
    if (this.#isInFlood) setTimeout(this.#flush, DELAY_MS).unref();
    else queueMicrotask(this.#flush);
  }

  readonly #flush = (): void => {
    try {
      this.#paced.flush();
    } catch {
      // Thrown from here, it would end the program.
    }
    this.#isFlushDue = false;
  };
}
