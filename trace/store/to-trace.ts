import { HomeHider } from '../export/hide-home.ts';
import { hideKeys } from '../export/payload-keys.ts';
import type {
  Bus,
  Context,
  Delivery,
  FailedUnsubscribe,
  Id,
  Publish,
  Site,
  Subscription,
  ThinnedRun,
  Trace,
} from '../format.ts';
import { CONTEXT, PUBLISH, SITE, SUBSCRIPTION, THINNED_RUN, TRACE } from '../schema/trace-schema.ts';
import { hotVersionOf } from '../source/hot-version.ts';
import { isFromMap } from '../source/resolution.ts';
import { mergeRuns } from './merge-runs.ts';
import type {
  BusRecord,
  DeliveryRecord,
  FailedUnsubscribeRecord,
  PublishRecord,
  SiteRecord,
  StackRecord,
  SubscriptionRecord,
  ThinnedRunRecord,
  TraceSource,
} from './records.ts';

export interface TraceOptions {
  /** Include the source lines around each site. */
  excerpts?: boolean | undefined;
  /** In place of the source's own. */
  note?: string | undefined;
  /** Payload keys whose values are hidden. */
  hiddenKeys?: ReadonlySet<string> | undefined;
}

/** Whole microseconds, so that sums of fractions do not print seventeen digits. */
export const rounded = (milliseconds: number): number => Math.round(milliseconds * 1000) / 1000;

/**
 * Ids follow from the order of the records alone, so that the same trace always gives the same file. Only the converted
 * fields are named here. The schema's `copy` puts all fields in order, and leaves out what a file does not hold.
 */
export function toTrace(
  source: Omit<TraceSource, 'watch'>,
  { excerpts = false, note = source.note, hiddenKeys }: TraceOptions = {},
): Trace {
  const home = new HomeHider();
  const sites: Site[] = [];
  const buses: Bus[] = [];
  const contextIds = new Map(source.contexts.map((context, index) => [context, `c${index + 1}`]));
  const publishIds = new Map(source.publishes.map((publish, index) => [publish, `p${index + 1}`]));

  const siteIndex = memoized((site: SiteRecord) => sites.push(toSite(site, excerpts)) - 1);
  const ownSite = ({ site }: StackRecord): number | null => site && siteIndex(site);
  const frames = memoized((stack: StackRecord) => stack.sites.map(siteIndex));
  const busId = memoized((bus: BusRecord) => {
    const { context, type } = bus;
    const id = `b${buses.length + 1}`;
    const site = type.site ? siteIndex(type.site) : undefined;
    buses.push({ ...bus, id, context: contextIds.get(context)!, name: type.name, kind: type.kind, site });
    return id;
  });

  // A deferred delivery can outlive the store's memory of its subscription.
  const referred = new Set(source.subscriptions);
  for (const { deliveries } of source.publishes)
    for (const { subscription } of deliveries) referred.add(subscription);
  for (const { unreached } of source.publishes)
    unreached?.forEach(({ subscription }) => referred.add(subscription));
  for (const { calls } of source.thinnedRuns)
    for (const { subscription } of calls) referred.add(subscription);
  for (const { lookAlike } of source.failedUnsubscribes) if (lookAlike) referred.add(lookAlike.subscription);
  const ordered = [...referred].sort((a, b) => a.subscribedAt - b.subscribedAt || a.id - b.id);
  const subscriptionIds = new Map(ordered.map((subscription, index) => [subscription, `s${index + 1}`]));

  const usedInteractions = new Set(source.publishes.flatMap(({ interaction }) => interaction ?? []));
  const interactionIds = new Map(
    [...usedInteractions]
      .sort((a, b) => a.time - b.time)
      .map((interaction, index) => [interaction, `i${index + 1}`]),
  );
  const interactions = Array.from(interactionIds, ([record, id]) => ({
    ...record,
    id,
    context: contextIds.get(record.context)!,
    time: rounded(record.time),
    libraryTime: record.libraryTime && rounded(record.libraryTime),
  }));

  const withSubscriptionId = <Part extends { subscription: SubscriptionRecord }>(part: Part) => ({
    ...part,
    subscription: subscriptionIds.get(part.subscription)!,
  });

  const toSubscription = (record: SubscriptionRecord): Subscription => ({
    ...record,
    id: subscriptionIds.get(record)!,
    event: record.event.name,
    name: record.name,
    site: ownSite(record.stack),
    subscribedAt: rounded(record.subscribedAt),
    unsubscribedAt: record.unsubscribedAt && rounded(record.unsubscribedAt),
    endedBy: record.ending?.by,
    unsubscribeSite: (record.ending && ownSite(record.ending.stack)) ?? undefined,
    unsubscribeStack: record.ending && frames(record.ending.stack),
    bus: busId(record.bus),
    stack: frames(record.stack),
  });

  const toFailure = (record: FailedUnsubscribeRecord): FailedUnsubscribe => ({
    ...record,
    bus: busId(record.bus),
    event: record.event.name,
    time: rounded(record.time),
    site: ownSite(record.stack),
    stack: frames(record.stack),
    lookAlike: record.lookAlike && withSubscriptionId(record.lookAlike),
  });

  const toDelivery = (record: DeliveryRecord, index: number): Delivery => ({
    id: `${publishIds.get(record.publish)}.${index + 1}`,
    start: rounded(rounded(record.publish.time) + record.wait),
    ...record,
    subscription: subscriptionIds.get(record.subscription)!,
    error: record.error && { ...record.error, stack: frames(record.error.stack) },
  });

  const toPublish = (record: PublishRecord): Publish => {
    const { cause } = record;
    record.classSites?.forEach(siteIndex);
    const parent = cause && publishIds.get(cause.publish);
    return {
      context: contextIds.get(record.bus.context)!,
      site: ownSite(record.stack),
      ...record,
      id: publishIds.get(record)!,
      event: record.event.name,
      time: rounded(record.time),
      stack: frames(record.stack),
      payload: home.parse(record.payload, record.bus.context.url.startsWith('http')),
      cause: cause && parent ? `${parent}.${cause.publish.deliveries.indexOf(cause) + 1}` : null,
      interaction: record.interaction && interactionIds.get(record.interaction),
      causeMissing: record.causeMissing || (!!cause && !parent),
      bus: busId(record.bus),
      unreached: record.unreached?.map(withSubscriptionId),
      deliveries: record.deliveries.map(toDelivery),
    };
  };

  const toRun = (record: ThinnedRunRecord): ThinnedRun => ({
    ...record,
    context: contextIds.get(record.bus.context)!,
    event: record.event.name,
    bus: busId(record.bus),
    start: rounded(record.start),
    end: rounded(record.end),
    calls: record.calls.map((calls) => ({
      ...withSubscriptionId(calls),
      duration: rounded(calls.duration),
      selfTime: rounded(calls.selfTime),
    })),
  });

  // These are many, so each is copied at once, which keeps the peak of memory low.
  const subscriptions = ordered.map((record) => SUBSCRIPTION.copy(toSubscription(record)));
  const publishes = source.publishes.map((record) => PUBLISH.copy(toPublish(record)));
  const runs = mergeRuns(source.thinnedRuns).map((record) => THINNED_RUN.copy(toRun(record)));
  const failures = source.failedUnsubscribes.toSorted((a, b) => a.time - b.time).map(toFailure);
  if (hiddenKeys?.size) for (const { payload } of publishes) hideKeys(payload, hiddenKeys);
  const trace = TRACE.copy({
    format: 'pubscope-trace',
    version: 1,
    note,
    dropped: source.dropped,
    unrecorded: source.unrecorded,
    thinned: source.thinned,
    contexts: source.contexts.map((context) => toContext(context, contextIds.get(context)!)),
    sites,
    buses,
    subscriptions: [],
    failedUnsubscribes: failures.length > 0 ? failures : undefined,
    interactions: interactions.length > 0 ? interactions : undefined,
    publishes: [],
    thinnedRuns: runs.length > 0 ? [] : undefined,
  });
  trace.subscriptions = subscriptions;
  trace.publishes = publishes;
  if (trace.thinnedRuns) trace.thinnedRuns = runs;
  home.hideIn(trace);
  return trace;
}

export const toContext = (record: Omit<Context, 'id'>, id: Id): Context =>
  CONTEXT.copy({ ...record, id, advice: record.advice?.length ? record.advice : undefined });

export const toSite = (record: Site, excerpts: boolean): Site =>
  SITE.copy({
    ...record,
    scriptHash: isFromMap(record) ? undefined : record.scriptHash,
    hotVersion: hotVersionOf(record),
    code: isFromMap(record) ? undefined : record.code,
    excerpt: excerpts ? record.excerpt : undefined,
  });

function memoized<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key)!;
  };
}
