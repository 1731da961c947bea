import type { EventRecord, FailedUnsubscribeRecord, SubscriptionRecord } from '../../store/records.ts';
import type { Channel, Channels } from './channels.ts';
import type { Findings } from './findings.ts';

/** What the rules of one scan share. The sets let a rule keep later ones from reporting its fault again. */
export interface Scan {
  readonly channels: Channels;
  /** The calls to unsubscribe that removed nothing, as they stood when the scan began. */
  readonly failures: readonly FailedUnsubscribeRecord[];
  readonly findings: Findings;
  /** Channels whose lack of subscribers has a reason. */
  readonly explained: Set<Channel>;
  /** Events that go round in a cycle. */
  readonly cycling: Set<EventRecord>;
  /** Subscriptions that stayed because the call to remove them failed. They are no leak of their own. */
  readonly unremoved: Set<SubscriptionRecord>;
}

/** Yields after each small piece of work, so that a scan can stop there and go on later. */
export type Rule = (scan: Scan) => Generator<void>;
