import type { TraceStore } from '../store/trace-store.ts';
import type { CheckedBatch } from './parse-batch.ts';

/** Works out how many of one source's publishes were dropped: those that it counted, and neither sent nor cleared. */
export class PublishLedger {
  readonly #store: TraceStore;
  #total = 0;
  /** How many it has put down as dropped since the store was last emptied. */
  #missing = 0;

  constructor(store: TraceStore) {
    this.#store = store;
  }

  /** How many of the source's publishes are accounted for: stored, thinned, dropped or not recorded. */
  get total(): number {
    return this.#total;
  }

  /** `arrived` counts the batch's new publishes, kept and thinned. */
  enter({ total, cleared }: CheckedBatch, arrived: number): void {
    const expected = Math.max(0, total - Math.max(this.#total, cleared));
    // A run may bring publishes that an earlier batch counted, which then were not lost after all.
    const lost = Math.max(expected - arrived, -this.#missing);
    this.#missing += lost;
    this.#store.dropped += lost;
    this.#total = Math.max(this.#total, total);
  }

  forgetLosses(): void {
    this.#missing = 0;
  }
}
