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

/** Leaves out the optional fields that have nothing to say. */
function defined<T extends object>(fields: T): T {
  const present: Partial<T> = {};
  for (const key in fields) if (fields[key] !== undefined) present[key] = fields[key];
  return present as T;
}

/** Ids follow from the order of the records alone, so that the same trace always gives the same file. */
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
  const busId = memoized(({ context, type }: BusRecord) => {
    const id = `b${buses.length + 1}`;
    const site = type.site ? siteIndex(type.site) : undefined;
    buses.push(defined({ id, context: contextIds.get(context)!, name: type.name, kind: type.kind, site }));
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
  const interactions = Array.from(interactionIds, ([{ context, type, target, time }, id]) => ({
    id,
    context: contextIds.get(context)!,
    type,
    target,
    time: rounded(time),
  }));

  const toSubscription = (record: SubscriptionRecord): Subscription =>
    defined({
      id: subscriptionIds.get(record)!,
      event: record.event.name,
      name: record.name,
      site: ownSite(record.stack),
      subscribedAt: rounded(record.subscribedAt),
      unsubscribedAt: record.unsubscribedAt && rounded(record.unsubscribedAt),
      endedBy: record.ending?.by,
      unsubscribeSite: (record.ending && ownSite(record.ending.stack)) ?? undefined,
      unsubscribeStack: record.ending && [...frames(record.ending.stack)],
      owner: record.owner,
      occasion: record.occasion && { ...record.occasion },
      bus: busId(record.bus),
      stack: [...frames(record.stack)],
      schedule: record.schedule === 'sync' ? undefined : record.schedule,
      handler: record.handler || undefined,
      named: record.named || undefined,
      wildcard: record.wildcard || undefined,
      adopted: record.adopted || undefined,
      stackAssumed: record.stackAssumed || undefined,
    });

  const toFailure = ({
    bus,
    event,
    time,
    stack,
    name,
    handler,
    lookAlike,
  }: FailedUnsubscribeRecord): FailedUnsubscribe =>
    defined({
      bus: busId(bus),
      event: event.name,
      time: rounded(time),
      site: ownSite(stack),
      stack: [...frames(stack)],
      name,
      handler,
      lookAlike: lookAlike && {
        subscription: subscriptionIds.get(lookAlike.subscription)!,
        likeness: lookAlike.likeness,
      },
    });

  const toDelivery = (record: DeliveryRecord, index: number): Delivery =>
    defined({
      id: `${publishIds.get(record.publish)}.${index + 1}`,
      subscription: subscriptionIds.get(record.subscription)!,
      start: rounded(rounded(record.publish.time) + record.wait),
      wait: record.wait,
      duration: record.duration,
      selfTime: record.selfTime,
      settledAfter: record.settledAfter,
      outcome: record.outcome,
      phase: record.phase,
      error: record.error && { ...record.error, stack: [...frames(record.error.stack)] },
    });

  const toPublish = (record: PublishRecord): Publish => {
    const { cause } = record;
    record.classSites?.forEach(siteIndex);
    const parent = cause && publishIds.get(cause.publish);
    return defined({
      id: publishIds.get(record)!,
      context: contextIds.get(record.bus.context)!,
      event: record.event.name,
      time: rounded(record.time),
      site: ownSite(record.stack),
      stack: [...frames(record.stack)],
      payload: home.parse(record.payload, record.bus.context.url.startsWith('http')),
      cause: cause && parent ? `${parent}.${cause.publish.deliveries.indexOf(cause) + 1}` : null,
      causeVia: record.causeVia,
      interaction: record.interaction && interactionIds.get(record.interaction),
      causeMissing: record.causeMissing || (!!cause && !parent) || undefined,
      bus: busId(record.bus),
      duration: record.duration,
      untraced: record.untraced,
      droppedDeliveries: record.droppedDeliveries || undefined,
      copiedLate: record.copiedLate || undefined,
      unreached: record.unreached?.map(({ subscription, lacks }) => ({
        subscription: subscriptionIds.get(subscription)!,
        lacks,
      })),
      deliveries: record.deliveries.map(toDelivery),
    });
  };

  const toRun = (record: ThinnedRunRecord): ThinnedRun =>
    defined({
      context: contextIds.get(record.bus.context)!,
      event: record.event.name,
      bus: busId(record.bus),
      start: rounded(record.start),
      end: rounded(record.end),
      count: record.count,
      unheard: record.unheard || undefined,
      severalBuses: record.severalBuses || undefined,
      blind: record.blind || undefined,
      calls: record.calls.map(({ subscription, count, duration, selfTime }) => ({
        subscription: subscriptionIds.get(subscription)!,
        count,
        duration: rounded(duration),
        selfTime: rounded(selfTime),
      })),
    });

  const subscriptions = ordered.map(toSubscription);
  const publishes = source.publishes.map(toPublish);
  const runs = mergeRuns(source.thinnedRuns).map(toRun);
  const failures = source.failedUnsubscribes.toSorted((a, b) => a.time - b.time).map(toFailure);
  if (hiddenKeys?.size) for (const { payload } of publishes) hideKeys(payload, hiddenKeys);
  const trace = defined<Trace>({
    format: 'pubscope-trace',
    version: 1,
    note: note || undefined,
    dropped: source.dropped,
    unrecorded: source.unrecorded || undefined,
    thinned: source.thinned || undefined,
    contexts: source.contexts.map((context) => toContext(context, contextIds.get(context)!)),
    sites,
    buses,
    subscriptions,
    failedUnsubscribes: failures.length > 0 ? failures : undefined,
    interactions: interactions.length > 0 ? interactions : undefined,
    publishes,
    thinnedRuns: runs.length > 0 ? runs : undefined,
  });
  home.hideIn(trace);
  return trace;
}

export function toContext(record: Omit<Context, 'id'>, id: Id): Context {
  const { kind, name, url, timerResolution, userAgent, libraryVersion, redaction, note } = record;
  const advice = record.advice?.length ? [...record.advice] : undefined;
  return defined({
    id,
    kind,
    name,
    url,
    timerResolution,
    userAgent,
    libraryVersion,
    redaction,
    note,
    recordingFailed: record.recordingFailed,
    advice,
  });
}

export function toSite(record: Site, excerpts: boolean): Site {
  const { name, file, line, column, mapped } = record;
  return defined({
    name,
    file,
    line,
    column,
    mapped,
    ownSource: record.ownSource || undefined,
    reason: record.reason,
    library: record.library || undefined,
    scriptHash: isFromMap(record) ? undefined : record.scriptHash,
    hotVersion: hotVersionOf(record),
    oncePerModule: record.oncePerModule || undefined,
    noCleanUp: record.noCleanUp,
    code: isFromMap(record) ? undefined : record.code,
    excerpt: excerpts ? record.excerpt : undefined,
  });
}

function memoized<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key)!;
  };
}
