import { failed, measured } from '../analysis/publish-times.ts';
import type { Outcome } from '../format.ts';
import type {
  DeliveryRecord,
  EventRecord,
  PublishRecord,
  SubscriptionRecord,
  ThinnedRunRecord,
  TraceSource,
} from '../store/records.ts';
import { busName, siteName } from '../text/labels.ts';
import type { Scope } from './app-scope.ts';
import { CallTimes } from './call-times.ts';
import type { CodeFlow, EventFlow, SubscriberFlow } from './flow.ts';
import { pathOf, stableName, unnumbered } from './stable-names.ts';

/** `thin` keeps at least this many of an event's first publishes. */
const ALWAYS_KEPT = 20;
const CHUNK_EVENTS = new Set(['data', 'readable', 'drain', 'pause', 'resume']);

function entry<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  if (!map.has(key)) map.set(key, create());
  return map.get(key)!;
}

function see(code: CodeFlow, early: boolean): void {
  code.count++;
  code.early ||= early;
}

function addCalls(subscriber: SubscriberFlow, outcome: Outcome, count: number): void {
  subscriber.count += count;
  subscriber.outcomes[outcome] = (subscriber.outcomes[outcome] ?? 0) + count;
}

function keyOf(record: EventRecord): string {
  const name = record.busType.kind === 'event' ? unnumbered(record.name) : record.name;
  return JSON.stringify([stableName(busName(record)), stableName(name)]);
}

const subscriberKey = ({ name, stack: { site } }: SubscriptionRecord): string =>
  JSON.stringify([name, site && pathOf(site.file), site?.line, site?.column]);

class FlowTally {
  readonly events = new Map<string, EventFlow>();
  readonly #eventsByRecord = new Map<EventRecord, EventFlow>();
  readonly #subscriberKeys = new Map<SubscriptionRecord, string>();
  readonly #early = new Set<PublishRecord>();
  /** When the first of each event's counted publishes was made. Any later one may lie beyond the first few. */
  readonly #countedSince = new Map<EventFlow, number>();
  readonly #scope: Scope;

  constructor(source: TraceSource, scope: Scope) {
    this.#scope = scope;
    // Whose an event is must be known before its deliveries are judged.
    for (const run of source.thinnedRuns) if (run.library) this.#addLibraryRun(run);
    for (const publish of source.publishes) this.#countPublish(publish);
    for (const publish of source.publishes) this.#followPublish(publish);
    for (const run of source.thinnedRuns) if (!run.library) this.#addRun(run);
    for (const subscription of source.subscriptions) {
      const event = this.#event(subscription.event);
      if (this.#counts(event, subscription)) this.#subscriber(event, subscription);
    }
    if (scope.countsAll) for (const event of this.events.values()) event.count = event.total + event.counted;
  }

  #event(record: EventRecord): EventFlow {
    return entry(this.#eventsByRecord, record, () => {
      const key = keyOf(record);
      return entry(this.events, key, () => ({
        key,
        record,
        count: 0,
        total: 0,
        counted: 0,
        kept: 0,
        madeByApp: 0,
        chunks: false,
        subscribers: new Map(),
        publishers: new Map(),
        causes: new Map(),
        order: [],
      }));
    });
  }

  #subscriber(event: EventFlow, subscription: SubscriptionRecord): SubscriberFlow {
    const key = entry(this.#subscriberKeys, subscription, () => subscriberKey(subscription));
    return entry(event.subscribers, key, () => ({
      event,
      name: subscription.name,
      site: subscription.stack.site,
      count: 0,
      early: true,
      outcomes: {},
      times: new CallTimes(),
      error: undefined,
    }));
  }

  /** A library's subscriber counts on an event that only the app publishes. That holds for thinned calls alike. */
  #counts(event: EventFlow, subscription: SubscriptionRecord): boolean {
    if (this.#scope.owns(subscription)) return true;
    const isAppsAlone = event.kept > 0 && event.madeByApp === event.kept && event.counted === 0;
    return isAppsAlone && !event.chunks && !this.#scope.omitsLibrarySubscribers;
  }

  #countPublish(publish: PublishRecord): void {
    const event = this.#event(publish.event);
    event.total++;
    event.kept++;
    const followsCounted = publish.time >= (this.#countedSince.get(event) ?? Infinity);
    if (event.kept + (followsCounted ? event.counted : 0) <= ALWAYS_KEPT) this.#early.add(publish);
    if (this.#scope.made(publish)) event.madeByApp++;
    if (CHUNK_EVENTS.has(publish.event.name))
      event.chunks ||= /^node:|\/readable-stream\//.test(publish.stack.sites[0]?.file ?? '');
  }

  #followPublish(publish: PublishRecord): void {
    const event = this.#event(publish.event);
    const made = this.#scope.made(publish);
    const early = this.#early.has(publish);
    const called = publish.deliveries
      .filter((delivery) => this.#counts(event, delivery.subscription) || failed(delivery))
      .map((delivery) => this.#addDelivery(event, delivery));
    if (!made && called.length === 0) return;
    event.count++;
    if (early && called.length > event.order.length) event.order = called;
    const { site } = publish.stack;
    if (made && site) {
      const name = siteName(site);
      const create = () => ({ name, site, count: 0, early });
      see(entry(event.publishers, `${name}\n${pathOf(site.file)}`, create), early);
    }
    // Which of the app's calls the runtime's later work descends from is a matter of timing.
    if (made || !publish.causeVia) this.#addCause(event, publish);
  }

  #addDelivery(event: EventFlow, delivery: DeliveryRecord): SubscriberFlow {
    const subscriber = this.#subscriber(event, delivery.subscription);
    addCalls(subscriber, delivery.outcome, 1);
    if (measured(delivery)) subscriber.times.add(delivery.selfTime);
    if (delivery.error) subscriber.error ??= `${delivery.error.name}: ${delivery.error.message}`;
    return subscriber;
  }

  #addCause(event: EventFlow, publish: PublishRecord): void {
    const { cause, causeVia: via } = publish;
    if (!cause) return;
    const causeEvent = this.#event(cause.publish.event);
    if (!this.#counts(causeEvent, cause.subscription)) return;
    const subscriber = this.#subscriber(causeEvent, cause.subscription);
    const { name, site } = subscriber;
    const early = this.#early.has(publish) && (!via || this.#early.has(cause.publish));
    const key = `${via} ${causeEvent.key} ${this.#subscriberKeys.get(cause.subscription)}`;
    const create = () => ({ subscriber, via, name, site, count: 0, early });
    see(entry(event.causes, key, create), early);
  }

  #addLibraryRun(run: ThinnedRunRecord): void {
    const event = this.#event(run.event);
    event.counted += run.count;
    entry(this.#countedSince, event, () => run.start);
  }

  #addRun(run: ThinnedRunRecord): void {
    const event = this.#event(run.event);
    let calls = 0;
    for (const { subscription, count, selfTime } of run.calls) {
      if (!this.#counts(event, subscription)) continue;
      const subscriber = this.#subscriber(event, subscription);
      addCalls(subscriber, 'ok', count);
      subscriber.times.addThinned(count, selfTime);
      calls += count;
    }
    event.total += run.count;
    event.count += event.madeByApp > 0 || event.kept === 0 ? run.count : Math.min(run.count, calls);
  }
}

export const tallyFlow = (source: TraceSource, scope: Scope): EventFlow[] => [
  ...new FlowTally(source, scope).events.values(),
];
