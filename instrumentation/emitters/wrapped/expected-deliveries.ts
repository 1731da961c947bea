import { finishDelivery } from '../../recorder/delivery.ts';
import type { Delivery, Publish } from '../../recorder/records.ts';
import { payloadsIn } from './late-deliveries.ts';
import type { WrappedEntry } from './live-entries.ts';

/** A delivery that the bus will make later. */
export interface Expected {
  readonly entry: WrappedEntry;
  readonly publish: Publish;
  /** The payload's data token. */
  readonly data: unknown;
  /** The delivery is recorded ahead if the call is sure to come. */
  readonly delivery: Delivery | undefined;
}

const MAX_EXPECTED = 10_000;

/** The calls of one listener that are still to come, oldest first. */
export class ExpectedDeliveries {
  #queue: Expected[] = [];

  get isFull(): boolean {
    return this.#queue.length >= MAX_EXPECTED;
  }

  /** A call that is recorded ahead is never pushed out, since nothing else would end its delivery. */
  add(expected: Expected): void {
    if (this.isFull && !this.#queue[0]!.delivery) this.#queue.shift();
    if (!this.isFull) this.#queue.push(expected);
  }

  /** Gives up on those that pass `test`. */
  skip(test: (expected: Expected) => boolean): void {
    for (const { delivery } of this.#queue.filter(test)) if (delivery) finishDelivery(delivery, 'skipped');
    this.#queue = this.#queue.filter((each) => !test(each));
  }

  /** Takes the oldest call whose payload is among the arguments. A call that was recorded ahead never comes `duringPublish`. */
  take(args: unknown[], { duringPublish }: { duringPublish: boolean }): Expected | undefined {
    const queue = this.#queue;
    const oldest = queue[0];
    if (!oldest || (duringPublish && oldest.delivery)) return undefined;
    const given = payloadsIn(args);
    let at = queue.findIndex(({ data }) => data !== undefined && given.includes(data));
    if (at < 0) at = queue.findIndex(({ data }) => data === undefined);
    if (at < 0) return undefined;
    const [taken] = queue.splice(at, 1);
    return taken;
  }
}
