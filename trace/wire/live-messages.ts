/** What `pubscope run` and its viewer say to each other. Private: the command serves the viewer that it speaks to. */
import type { Resolution } from '../source/resolution.ts';
import type { Command } from './protocol.ts';

/** In the query of every request. */
export const TOKEN_PARAMETER = 'token';

export const LIVE_ROUTES = {
  page: '/',
  /** With `viewer` and `after` in the query. Answers with one `FeedLine` on each line, and stays open. */
  feed: '/feed',
  /** With `viewer` in the query, and a `ViewerCommand` as the body. */
  command: '/command',
  /** With the `siteKey` of a site as the body. A failure is answered with its reason. */
  editor: '/editor',
} as const;

/** One of the two is null. */
export interface ProgramEnd {
  readonly code: number | null;
  readonly signal: string | null;
}

/** A `line` is the number of one process or thread of the program. */
export type FeedMessage =
  | { type: 'started'; command: string }
  | { type: 'batch'; line: number; text: string }
  | { type: 'left'; line: number; time: number }
  | { type: 'site'; key: string; resolution: Resolution }
  /** No more is to come about the sites of the batches so far. */
  | { type: 'settled' }
  | { type: 'ended'; end: ProgramEnd };

/** Numbers grow, so a viewer that comes back asks for what is after its last. */
export type FeedLine = [number: number, message: FeedMessage];

export type ViewerCommand = Extract<Command, { type: 'mute' | 'trap' }>;
