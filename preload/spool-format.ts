/**
 * How a program's contexts reach the command: each appends lines to files in a private folder, which the command
 * follows. A write to a file never waits for the reader, needs no event loop, and outlasts a SIGKILL.
 */

/** The environment variable that names the folder. */
export const SPOOL_VARIABLE = 'PUBSCOPE_SPOOL';

/** A line is a batch, or one of these. */
export const MARKS = {
  /** The context holds records that it has not written yet. */
  behind: 'behind',
  /** It has written all that it held. */
  level: 'level',
  /** It is exiting, and writes any further record at once. */
  ended: 'ended',
  /** The next line is in the next segment. */
  next: 'next',
} as const;

export const contextId = (pid: number, threadId: number): string => `${pid}-${threadId}`;

/** Segments count from 0. The command removes each once it has read it. */
export const segmentName = (id: string, index: number): string => `${id}.${index}`;

export const FIRST_SEGMENT = /^(\d+)-(\d+)\.0$/;

/** A `Command` of the wire protocol on each line, from the command to the context. */
export const commandsName = (id: string): string => `${id}.commands`;

/** An empty file, made by the owner of a worker thread that it has terminated. */
export const terminatedName = (id: string): string => `${id}.terminated`;

/** Why a context could write no more, as Node numbers a system error, and how many publishes it has had in all. */
export interface WriteFailure {
  readonly errno: number;
  readonly total: number;
}

/** An empty file, which the context renames as its total grows. That needs no room on the disk. */
export const failureName = (id: string, { errno, total }: WriteFailure): string =>
  `${id}.failed.${errno}.${total}`;

export const FAILURE = /^(\d+)-(\d+)\.failed\.(-?\d+)\.(\d+)$/;

/** An empty file that the command makes, for a context that cannot even make one to tell of its failure. */
export const SPARE = 'spare';
