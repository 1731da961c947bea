/**
 * The trace in memory: the file format with references in place of ids. Only the store writes to these.
 * Times are milliseconds; instants count from the Unix epoch.
 * A record inherits the fields that it holds as a file does, and restates those that have a default.
 */
import type * as format from '../format.ts';
import type { GeneratedFrame, Resolution } from '../source/resolution.ts';

/** A file's record without its id, its references, and the `Converted` fields, which the store holds in another form. */
type Plain<InFile, Converted extends keyof InFile = never> = Omit<
  InFile,
  'id' | 'context' | 'bus' | 'event' | 'site' | 'stack' | 'subscription' | Converted
>;

export interface ContextRecord extends Plain<format.Context> {
  readonly id: number;
  /** Short and unique in the store, such as `page`, `frame chart.html` or `frame chart.html (2)`. */
  label: string;
  /** False while the app has `configure({ enabled: false })`. */
  enabled: boolean;
  /** True while a live context thins hot events, because the app or a reader asked for it. */
  thin?: boolean;
}

/** Starts as the generated position, and changes in place once it is resolved. */
export interface SiteRecord extends Resolution {
  readonly id: number;
  /** Absent for a mapped site that was read from a file. */
  readonly generated?: GeneratedFrame;
  resolving: boolean;
}

/** Shared by every record with the same frames. */
export interface StackRecord {
  readonly id: number;
  readonly sites: readonly SiteRecord[];
  /** The first site in the app's own code, else the first site. May change while sites resolve. */
  site: SiteRecord | null;
}

/** What the instances of one class, or the emitters given one `name`, have in common. */
export interface BusTypeRecord {
  readonly id: number;
  readonly kind: format.Bus['kind'];
  /** May change once `site` resolves. Unique among event classes: the second `Saved` is `Saved (2)`. */
  name: string;
  /** The name in the running page. */
  readonly runtimeName: string;
  readonly site: SiteRecord | null;
}

export interface BusRecord extends Plain<format.Bus, 'name' | 'kind'> {
  readonly id: number;
  readonly context: ContextRecord;
  readonly type: BusTypeRecord;
  /** Counts the instances of its type from 1, to tell them apart. */
  readonly ordinal: number;
}

/** One event name on one type of bus: a lane on the timeline and a node in the graph. */
export interface EventRecord {
  readonly id: number;
  readonly busType: BusTypeRecord;
  /** The bare name. An event class's follows `busType.name`. */
  readonly name: string;
  /** The name in the running page, which is what muting matches. */
  readonly runtimeName: string;
}

export interface SubscriptionRecord extends Plain<
  format.Subscription,
  'endedBy' | 'unsubscribeSite' | 'unsubscribeStack'
> {
  readonly id: number;
  /** What it subscribed to. A wildcard's deliveries belong to other events. */
  readonly event: EventRecord;
  readonly bus: BusRecord;
  readonly stack: StackRecord;
  /** May change while sites resolve. */
  readonly name: string;
  readonly named: boolean;
  /** The call that ended it. Undefined for a `once`, a page that was left, or an adapter that does not hear the call. */
  ending: { readonly by: format.EndedBy; readonly stack: StackRecord } | undefined;
  readonly schedule: format.Schedule;
  /** 0 when unknown. */
  readonly handler: number;
  wildcard: boolean;
  readonly adopted: boolean;
  readonly stackAssumed: boolean;
}

export interface FailedUnsubscribeRecord extends Plain<format.FailedUnsubscribe, 'lookAlike'> {
  readonly event: EventRecord;
  readonly bus: BusRecord;
  readonly stack: StackRecord;
  readonly lookAlike:
    | { readonly subscription: SubscriptionRecord; readonly likeness: format.Likeness }
    | undefined;
}

/** It lives as long as a publish refers to it. */
export interface InteractionRecord extends Plain<format.Interaction> {
  readonly id: number;
  readonly context: ContextRecord;
}

export interface PublishRecord extends Plain<
  format.Publish,
  'payload' | 'cause' | 'interaction' | 'deliveries' | 'unreached'
> {
  /** Grows in order of arrival, which across contexts is not quite the order of time. */
  readonly id: number;
  readonly event: EventRecord;
  readonly bus: BusRecord;
  /** One that was about to be thinned may arrive without frames, and get them in a later step. */
  stack: StackRecord;
  /** A `Captured` value as JSON text, which is far smaller than the objects. Not to be trusted in shape. */
  payload: string;
  /** The definitions of its payload's minified classes that no map named. The others are renamed as they resolve. */
  classSites?: readonly SiteRecord[];
  copiedLate: boolean;
  /** That of a message may be set in a later step, and `interaction` with it. */
  cause: DeliveryRecord | null;
  interaction: InteractionRecord | undefined;
  /** It has a cause, which is not in the store. */
  causeMissing: boolean;
  /** How many causes lay above it on the stack, when it arrived. */
  readonly depth: number;
  /** The publishes made inside its deliveries, in order. */
  effects: PublishRecord[] | undefined;
  /** Those that its deliveries led to afterwards, which have a `causeVia`. */
  laterEffects: PublishRecord[] | undefined;
  deliveries: DeliveryRecord[];
  droppedDeliveries: number;
  unreached:
    | readonly { readonly subscription: SubscriptionRecord; readonly lacks: format.Lack }[]
    | undefined;
}

export interface DeliveryRecord extends Plain<format.Delivery, 'start' | 'error'> {
  readonly publish: PublishRecord;
  readonly subscription: SubscriptionRecord;
  error: ErrorRecord | undefined;
}

export interface ErrorRecord extends Plain<format.DeliveryError> {
  readonly stack: StackRecord;
}

export interface ThinnedRunRecord extends Plain<format.ThinnedRun, 'calls'> {
  readonly event: EventRecord;
  /** That of the first. */
  readonly bus: BusRecord;
  readonly severalBuses: boolean;
  readonly unheard: number;
  readonly blind: boolean;
  readonly calls: readonly ThinnedCallsRecord[];
}

export interface ThinnedCallsRecord extends Plain<format.ThinnedCalls> {
  readonly subscription: SubscriptionRecord;
}

/** What one step did to the store, so that an index costs the size of the step and not of the trace. */
export interface StoreChange {
  /** Everything was replaced: rebuild from the store and ignore the lists below. */
  readonly reset: boolean;
  /** By time. Usually later than all before them, but another context's may fall a little earlier. */
  readonly added: readonly PublishRecord[];
  /** Publishes of earlier steps that ended or found their cause, or whose deliveries were added, ran or settled. */
  readonly updated: readonly PublishRecord[];
  /** The oldest publishes, by time, removed to stay within capacity. Some may be in `added` too. */
  readonly evicted: readonly PublishRecord[];
  readonly addedRuns: readonly ThinnedRunRecord[];
  /** The oldest runs, libraries' first, whose publishes now count as dropped. Some may be in `addedRuns` too. */
  readonly evictedRuns: readonly ThinnedRunRecord[];
  /** Subscriptions that began, ended or were forgotten. */
  readonly subscriptions: readonly SubscriptionRecord[];
  /** Sites resolved, so any name or `StackRecord.site` may differ. */
  readonly renamed: boolean;
  /** With `renamed`: the publishes before this instant are as they were. Without it, any may differ. */
  readonly renamedSince?: number;
}

/** A trace to read, live or from a file. */
export interface TraceSource {
  readonly contexts: readonly ContextRecord[];
  /** By time. Changes in place. */
  readonly publishes: readonly PublishRecord[];
  /** Live subscriptions, and ended ones that overlap the kept publishes. */
  readonly subscriptions: ReadonlySet<SubscriptionRecord>;
  /** The latest, in order of arrival. A step that adds one names its look-alike among its `subscriptions`. */
  readonly failedUnsubscribes: readonly FailedUnsubscribeRecord[];
  /** Publishes lost to any limit, in the page or here. */
  readonly dropped: number;
  /** Publishes left out on purpose: while recording was paused, or by an export of a part. */
  readonly unrecorded: number;
  /** Publishes that were counted and not kept. Only another program's file has any beyond those of the runs. */
  readonly thinned: number;
  /** By start. Changes in place. */
  readonly thinnedRuns: readonly ThinnedRunRecord[];
  /** What the person who exported it had to say. */
  readonly note?: string | undefined;
  /** Calls `listener` after each step, until the returned function is called. */
  watch(listener: (change: StoreChange) => void): () => void;
}
