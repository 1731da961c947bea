import type { CauseVia, Outcome, Site } from '../format.ts';

/** What `pubscope diff --json` prints. Times are milliseconds. */
export interface Comparison {
  /** `unclear`: every change of flow may be due to what an incomplete trace lacks. */
  flow: 'same' | 'differs' | 'unclear';
  /** What matters most comes first. */
  changes: Change[];
  a: TraceFacts;
  b: TraceFacts;
  /** Events of which only a part was compared. */
  partly: (NamedEvent & { reason: 'thinned' | 'chunks' })[];
  /** The traces that only counted libraries' own publishes, where that left libraries' code out of the comparison. */
  librariesCountedIn?: SideName[];
}

export type SideName = 'a' | 'b';

export interface TraceFacts {
  /** Those that were compared, kept and thinned together. */
  publishes: number;
  /** Those that were left out, since Node or a library kept them to itself. */
  libraryPublishes: number;
  /** Why the trace may lack something that happened. */
  gaps: string[];
}

export interface NamedEvent {
  event: string;
  /** The emitter's name. Absent for an event class. */
  bus?: string;
}

export interface Change extends NamedEvent {
  kind: 'event' | 'subscriber' | 'publisher' | 'cause';
  /** `slower` and `order` are no change of flow. */
  change: 'appeared' | 'went' | 'count' | 'outcomes' | 'slower' | 'order';
  /** The subscriber or publisher. For a cause, the subscriber that led to the event. */
  name?: string;
  /** What that subscriber was handling. */
  cause?: NamedEvent & { via?: CauseVia };
  /** For `order`: the subscriber that it ran after in A, and runs before in B. */
  overtook?: string;
  /** The trace that has less of it is incomplete. */
  unsure?: true;
  a: Side | null;
  b: Side | null;
}

/** What one trace has of the thing that changed. */
export interface Side {
  /** Publishes, or a subscriber's deliveries. */
  count: number;
  site: Pick<Site, 'file' | 'line' | 'column' | 'mapped'> | null;
  /** Terms of the filter language that find its publishes. */
  filter: string;
  outcomes?: Partial<Record<Outcome, number>>;
  /** The first, as `TypeError: message`. */
  error?: string;
  /** For `slower`: the median of a call. */
  selfTime?: number;
}

export const changesFlow = ({ change }: Change): boolean => change !== 'slower' && change !== 'order';
