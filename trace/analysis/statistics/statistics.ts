import type { RunTest } from '../../filter/compile-filter.ts';
import type { DeliveryRecord, EventRecord, PublishRecord, SubscriptionRecord } from '../../store/records.ts';

/** The part of a trace to count. A compiled filter is one. */
export interface StatisticsScope {
  readonly publish?: ((publish: PublishRecord) => boolean) | undefined;
  readonly run?: RunTest | undefined;
  /** Whether a subscription that received nothing gets a row. */
  readonly subscription?: ((subscription: SubscriptionRecord) => boolean) | undefined;
  /** Whether a subscriber counts at all. */
  readonly recipient?: ((subscription: SubscriptionRecord) => boolean) | undefined;
  readonly delivery?: ((delivery: DeliveryRecord) => boolean) | undefined;
}

/** Milliseconds of the synchronous calls. All but `self` include the publishes nested in a call. */
export interface CallTimes {
  readonly total: number;
  readonly self: number;
  readonly mean: number;
  /** These three are of the kept calls, and absent when all were thinned. */
  readonly p50?: number;
  readonly p95?: number;
  readonly max?: number;
}

/** One subscriber of one event. */
export interface SubscriberStatistics {
  readonly key: string;
  readonly event: EventRecord;
  /** Stands for all that were made at its site under its name. */
  readonly subscription: SubscriptionRecord;
  /** Calls that have returned or thrown. */
  calls: number;
  /** How many of the calls were thinned. */
  thinned: number;
  errors: number;
  filtered: number;
  skipped: number;
  /** Deliveries that are queued or still running. */
  pending: number;
  liveSubscriptions: number;
  /** Undefined without calls. */
  times: CallTimes | undefined;
  /** The coarsest clock step among its calls, for `formatDuration`. */
  resolution: number;
  slowest: DeliveryRecord | undefined;
  lastError: DeliveryRecord | undefined;
}

export interface EventStatistics {
  readonly event: EventRecord;
  publishes: number;
  /** How many of the publishes were thinned. */
  thinned: number;
  calls: number;
  errors: number;
  /** The self time of its subscribers. */
  selfTime: number;
  resolution: number;
}

export interface Statistics {
  /** The most published first. */
  readonly events: readonly EventStatistics[];
  /** The most self time first. */
  readonly subscribers: readonly SubscriberStatistics[];
}

export const subscriberKey = (event: EventRecord, { stack, name }: SubscriptionRecord): string =>
  `${event.id} ${stack.site?.id} ${name}`;
