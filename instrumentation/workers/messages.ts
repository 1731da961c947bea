/**
 * What a traced worker and its owner say over their own port. The owner sends a `Command`.
 * The one message that goes through the worker itself is `HUB_KEY`, which carries the port.
 */

/** The reader that keeps a copy of a worker's batches, for when the worker can no longer be asked. */
export const OWNER = 'owner';

export type WorkerMessage =
  | [reader: string, batch: string]
  /** A `read` is done. */
  | [reader: string]
  /** The worker has a new endpoint, which no reader has started. */
  | typeof ANNOUNCED
  | typeof CLOSED;

export const ANNOUNCED = 0;
export const CLOSED = 1;
