import type { Recording } from '../../trace/wire/recording.ts';

/**
 * Takes a program's contexts as a `Recording` takes documents. `open` is called once for each process and worker
 * thread, with a `file:` URL. Its link is then started, given each batch as JSON text, and closed at the context's end.
 * The last batch of a context that was cut short is empty, and has a `note` in its context.
 *
 * Batches come once, unasked and in order, so `ack`, `stop` and `read` are ignored, and `start` only sets the preferences
 * and brings a snapshot. It, `mute` and `trap` reach the context within a fraction of a second, unless it is busy.
 */
export type ProgramReader = Pick<Recording, 'open'>;
