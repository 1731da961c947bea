import type {
  DeliveryRecord,
  EventRecord,
  SubscriptionRecord,
  ThinnedCallsRecord,
} from '../../store/records.ts';
import { failed, measured, resolutionOf } from '../publish-times.ts';
import { Distribution } from './distribution.ts';
import type { SubscriberStatistics } from './statistics.ts';

const NS_PER_MS = 1e6;

/** Whole numbers add up the same in any grouping, so a sum does not depend on where the blocks were cut. */
export const nanoseconds = (ms: number): number => Math.round(ms * NS_PER_MS);
export const milliseconds = (ns: number): number => ns / NS_PER_MS;

const COUNTS = ['calls', 'thinned', 'errors', 'filtered', 'skipped', 'pending'] as const;

/** Adds up the deliveries of one row. */
export class SubscriberTally {
  readonly row: SubscriberStatistics;
  readonly #durations = new Distribution();
  /** These two are in nanoseconds. */
  #total = 0;
  #self = 0;
  #max = -1;

  constructor(key: string, event: EventRecord, subscription: SubscriptionRecord) {
    this.row = {
      key,
      event,
      subscription,
      calls: 0,
      thinned: 0,
      errors: 0,
      filtered: 0,
      skipped: 0,
      pending: 0,
      liveSubscriptions: 0,
      times: undefined,
      resolution: 0,
      slowest: undefined,
      lastError: undefined,
    };
  }

  add(delivery: DeliveryRecord): void {
    const { row } = this;
    const { outcome, duration } = delivery;
    if (!measured(delivery)) {
      row[outcome === 'filtered' || outcome === 'skipped' ? outcome : 'pending']++;
      return;
    }
    row.calls++;
    row.resolution = Math.max(row.resolution, resolutionOf(delivery.publish));
    this.#total += nanoseconds(duration);
    this.#self += nanoseconds(delivery.selfTime);
    this.#durations.add(duration);
    if (duration > this.#max) {
      this.#max = duration;
      row.slowest = delivery;
    }
    if (failed(delivery)) {
      row.errors++;
      row.lastError = delivery;
    }
  }

  addThinned({ subscription, count, duration, selfTime }: ThinnedCallsRecord): void {
    const { row } = this;
    row.calls += count;
    row.thinned += count;
    row.resolution = Math.max(row.resolution, subscription.bus.context.timerResolution);
    this.#total += nanoseconds(duration);
    this.#self += nanoseconds(selfTime);
  }

  /** Adds the deliveries of a later block. */
  absorb(later: SubscriberTally): void {
    const { row } = this;
    for (const count of COUNTS) row[count] += later.row[count];
    row.resolution = Math.max(row.resolution, later.row.resolution);
    row.lastError = later.row.lastError ?? row.lastError;
    this.#total += later.#total;
    this.#self += later.#self;
    this.#durations.absorb(later.#durations);
    if (later.#max > this.#max) {
      this.#max = later.#max;
      row.slowest = later.row.slowest;
    }
  }

  finish(): SubscriberStatistics {
    const { row } = this;
    if (row.calls === 0) return row;
    row.times = {
      total: milliseconds(this.#total),
      self: milliseconds(this.#self),
      mean: milliseconds(this.#total) / row.calls,
      ...(row.calls > row.thinned && {
        p50: this.#durations.percentile(50)!,
        p95: this.#durations.percentile(95)!,
        max: this.#max,
      }),
    };
    return row;
  }
}
