/** One trace's flow of events, without its ids and instants. */
import type { CauseVia, Outcome } from '../format.ts';
import type { EventRecord, SiteRecord } from '../store/records.ts';
import type { CallTimes } from './call-times.ts';

export interface CodeFlow {
  readonly name: string;
  readonly site: SiteRecord | null;
  count: number;
  /** Seen among an event's first publishes, which `thin` always keeps. */
  early: boolean;
}

export interface SubscriberFlow extends CodeFlow {
  readonly event: EventFlow;
  readonly outcomes: Partial<Record<Outcome, number>>;
  readonly times: CallTimes;
  error: string | undefined;
}

/** A subscriber that led to an event, in one way. */
export interface CauseFlow extends CodeFlow {
  readonly subscriber: SubscriberFlow;
  readonly via: CauseVia | undefined;
}

export interface EventFlow {
  readonly key: string;
  /** The first of those that share the key. */
  readonly record: EventRecord;
  /** Publishes that the app made or received. Of thinned ones that is an estimate, unless it made them all. */
  count: number;
  /** Every publish, whoever's it was, but for the `counted`. */
  total: number;
  /** A library's own publishes that the recorder only counted. */
  counted: number;
  kept: number;
  /** How many of the kept ones the app made. */
  madeByApp: number;
  /** A stream's, so that the count follows how the data happened to be split. */
  chunks: boolean;
  readonly subscribers: Map<string, SubscriberFlow>;
  readonly publishers: Map<string, CodeFlow>;
  readonly causes: Map<string, CauseFlow>;
  /** As they were called by the first of the early publishes that reached the most. */
  order: SubscriberFlow[];
}

export const isThinned = (event: EventFlow | undefined): boolean => !!event && event.total > event.kept;
