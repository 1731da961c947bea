/**
 * What a traced worker and its owner say over their own port. The owner sends a `Command`.
 * The one message that goes through the worker itself is `HUB_KEY`, which carries the port: from `traceWorker`, or
 * from a worker that a plugin has set up.
 */

/** The reader that keeps a copy of a worker's batches, for when the worker can no longer be asked. */
export const OWNER = 'owner';

/** The worker has a new endpoint, which no reader has started. */
export const ANNOUNCED = 0;
export const CLOSED = 1;

/** A reader with no batch ends its `read`. The shapes stay as they are, since the two ends may hold different releases. */
export type WorkerMessage = [reader: string, batch?: string] | typeof ANNOUNCED | typeof CLOSED;
