import type { CheckedBatch } from './parse-batch.ts';
import { SNAPSHOT_SEQ } from './protocol.ts';

/**
 * How far one source has been read. Batches can come late, twice or never: while a page is busy or at a breakpoint
 * the panel also fetches them by evaluation, and that answer races with the port.
 */
export class StreamPosition {
  /** The end of the last batch taken. */
  seq = 0;
  /** A batch was lost or came out of turn, so subscriptions may have begun or ended unseen. */
  needsSnapshot = false;
  /** The furthest position that a batch or a snapshot has described. */
  #reached = 0;
  /** The source's clock at the newest of them. */
  #clock = -Infinity;

  /** Whether the source wrote this before something that has been taken. An older library gives only its clock. */
  isOutdated({ start = Infinity, clock, context }: CheckedBatch): boolean {
    // A note is the last word of whatever relays a context that has ended, under a copy of an old header.
    if (context.note !== undefined) return false;
    return start < this.#reached || clock < this.#clock;
  }

  /** Moves on to a batch. Returns false for a repeat, and for a snapshot that is no longer true. */
  advance(batch: CheckedBatch): boolean {
    const { seq, start = this.#reached, clock, live } = batch;
    if (seq === SNAPSHOT_SEQ ? this.isOutdated(batch) : seq <= this.seq) return false;
    if (live) this.needsSnapshot = false;
    else if (start !== this.#reached) this.needsSnapshot = true;
    this.seq = Math.max(this.seq, seq);
    this.#reached = Math.max(this.#reached, start, seq);
    this.#clock = Math.max(this.#clock, clock);
    return true;
  }
}
