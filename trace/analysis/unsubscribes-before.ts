import type {
  FailedUnsubscribeRecord,
  PublishRecord,
  SubscriptionRecord,
  TraceSource,
} from '../store/records.ts';

/** Records that the same lines made, and the latest of them. */
export interface Repeated<Each> {
  readonly latest: Each;
  readonly count: number;
}

/** Each list has the latest first. */
export interface UnsubscribesBefore {
  /** Those that would have had the publish, had they not ended. */
  readonly former: readonly Repeated<SubscriptionRecord>[];
  /** Calls that removed nothing, and left a subscriber of the publish in place. */
  readonly failed: readonly Repeated<FailedUnsubscribeRecord>[];
}

/** The unsubscribing that bears on a publish. It pauses often, and the source may change meanwhile. */
export function* unsubscribesBefore(
  source: TraceSource,
  publish: PublishRecord,
): Generator<void, UnsubscribesBefore> {
  const isOfChannel = ({ bus, event }: Pick<PublishRecord, 'bus' | 'event'>): boolean =>
    bus === publish.bus && event === publish.event;
  const recipients = new Set(publish.deliveries.map(({ subscription }) => subscription));
  // An earlier subscriber of this very publish may have removed a later one.
  const end = publish.time + (publish.duration ?? 0);
  const former = new Set<SubscriptionRecord>();
  const consider = (subscription: SubscriptionRecord): void => {
    const { subscribedAt, unsubscribedAt = Infinity } = subscription;
    if (subscribedAt <= publish.time && unsubscribedAt <= end && !recipients.has(subscription))
      former.add(subscription);
  };
  for (const subscription of Array.from(source.subscriptions)) {
    yield;
    if (isOfChannel(subscription)) consider(subscription);
  }
  // A wildcard, or an ancestor in the DOM, is known to have listened only by what it received.
  for (const earlier of source.publishes.slice()) {
    yield;
    if (earlier.time > publish.time) break;
    if (isOfChannel(earlier)) for (const { subscription } of earlier.deliveries) consider(subscription);
  }

  const firstSubscribed = [...recipients].reduce(
    (first, each) => Math.min(first, each.subscribedAt),
    Infinity,
  );
  const failed = source.failedUnsubscribes.filter((failure) => {
    if (failure.time > publish.time) return false;
    if (failure.lookAlike) return recipients.has(failure.lookAlike.subscription);
    return isOfChannel(failure) && firstSubscribed < failure.time;
  });
  return {
    former: foldRepeats(
      former,
      ({ name, stack, ending }) => `${stack.site?.id} ${ending?.stack.site?.id} ${name}`,
      ({ unsubscribedAt }) => unsubscribedAt!,
    ),
    failed: foldRepeats(
      failed,
      ({ stack, lookAlike }) => `${stack.site?.id} ${lookAlike?.subscription.stack.site?.id}`,
      ({ time }) => time,
    ),
  };
}

function foldRepeats<Each>(
  records: Iterable<Each>,
  keyOf: (record: Each) => string,
  timeOf: (record: Each) => number,
): Repeated<Each>[] {
  const folds = new Map<string, Repeated<Each>>();
  for (const record of records) {
    const key = keyOf(record);
    const { latest = record, count = 0 } = folds.get(key) ?? {};
    folds.set(key, { latest: timeOf(record) >= timeOf(latest) ? record : latest, count: count + 1 });
  }
  return [...folds.values()].sort((a, b) => timeOf(b.latest) - timeOf(a.latest));
}
