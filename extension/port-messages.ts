/** The name of the extension as a reader of the page. */
export const READER = 'extension';

/**
 * A port's name is this and then the document's visit: an id that lasts from when the document is shown until it
 * is left. A change of route keeps it, and a return from the back/forward cache does not.
 */
export const PORT_PREFIX = 'pubscope:';

/** Likewise, for the port that takes a document's last batches as it enters the back/forward cache. */
export const PARTING_PREFIX = 'pubscope-parting:';

/** Panel to document, outside the port. */
export type Request =
  /** Connect afresh if there is anything to read, and this is one of `visits` where they are given. */
  | { type: 'wake'; visits?: string[] }
  /** Answer with the visit. */
  | { type: 'identify' }
  /** Answer with how many of these have come since a timer last ran. */
  | { type: 'pulse' };

/** Document to panel: a new source has appeared. Every other message in that direction is a batch. */
export const ANNOUNCED = 0;

/** Panel to document: one more batch has arrived. Every other message in that direction is a command. */
export const RECEIVED = 0;
