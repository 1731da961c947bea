/**
 * The trace in memory: the file format with references in place of ids. Only the store writes to these.
 * Times are milliseconds; instants count from the Unix epoch.
 */
import type {
  Bus,
  CauseVia,
  Context,
  EndedBy,
  Lack,
  Likeness,
  Occasion,
  Outcome,
  Phase,
  Schedule,
} from '../format.ts';
import type { GeneratedFrame, Resolution } from '../source/resolution.ts';

export interface ContextRecord extends Omit<Context, 'id'> {
  readonly id: number;
  /** Short and unique in the store, such as `page`, `frame chart.html` or `frame chart.html (2)`. */
  label: string;
  /** False while the app has `configure({ enabled: false })`. */
  enabled: boolean;
  /** True while a live context thins hot events, at the app's or a reader's wish. */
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
  readonly kind: Bus['kind'];
  /** May change once `site` resolves. Unique among event classes: the second `Saved` is `Saved (2)`. */
  name: string;
  /** The name in the running page. */
  readonly runtimeName: string;
  readonly site: SiteRecord | null;
}

export interface BusRecord {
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

export interface SubscriptionRecord {
  readonly id: number;
  /** What it subscribed to. A wildcard's deliveries belong to other events. */
  readonly event: EventRecord;
  readonly bus: BusRecord;
  readonly stack: StackRecord;
  /** May change while sites resolve. */
  readonly name: string;
  readonly named: boolean;
  readonly subscribedAt: number;
  unsubscribedAt: number | undefined;
  /** The call that ended it. Undefined for a `once`, a page that was left, or an adapter that does not hear the call. */
  ending: { readonly by: EndedBy; readonly stack: StackRecord } | undefined;
  /** Equal for subscriptions in one context that were given the same `this`. */
  readonly owner: number | undefined;
  /** What was being handled when it subscribed. */
  readonly occasion: Occasion | undefined;
  readonly schedule: Schedule;
  /** Equal for subscriptions in one context that share a function and its `this`; 0 when unknown. */
  readonly handler: number;
  wildcard: boolean;
  readonly adopted: boolean;
  /** `stack` is that of many subscriptions like it, and was not taken for this one. */
  readonly stackAssumed: boolean;
}

/** A call to unsubscribe that removed nothing. */
export interface FailedUnsubscribeRecord {
  readonly event: EventRecord;
  readonly bus: BusRecord;
  readonly time: number;
  readonly stack: StackRecord;
  /** Of the function that it was given, in the running code. */
  readonly name: string | undefined;
  /** As for a subscription. Undefined if it was given no function. */
  readonly handler: number | undefined;
  /** A subscription to the same event that stayed, and that it may have meant. */
  readonly lookAlike: { readonly subscription: SubscriptionRecord; readonly likeness: Likeness } | undefined;
}

/** A click, a key or a submit of the user's. It lives as long as a publish refers to it. */
export interface InteractionRecord {
  readonly id: number;
  readonly context: ContextRecord;
  /** `click`, `keydown` or `submit`. */
  readonly type: string;
  /** As `button#save`. */
  readonly target: string;
  readonly time: number;
}

export interface PublishRecord {
  /** Grows in order of arrival, which across contexts is not quite the order of time. */
  readonly id: number;
  readonly event: EventRecord;
  readonly bus: BusRecord;
  readonly time: number;
  /** One that was about to be thinned may arrive without frames, and get them in a later step. */
  stack: StackRecord;
  /** A `Captured` value as JSON text, which is far smaller than the objects. Not to be trusted in shape. */
  payload: string;
  /** The definitions of its payload's minified classes that no map named. The others are renamed as they resolve. */
  classSites?: readonly SiteRecord[];
  /** It was about to be thinned, so its payload was copied only after a subscriber had run. */
  copiedLate: boolean;
  /** That of a message may be set in a later step, and `interaction` with it. */
  cause: DeliveryRecord | null;
  /** Undefined if its cause was on the stack, or it has none. */
  causeVia: CauseVia | undefined;
  /** The user's action that it came from, directly or through its causes. */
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
  /** The synchronous call; undefined while it is under way. */
  duration: number | undefined;
  /** Defined when the bus may have subscribers that tracing cannot see: the time no delivery accounts for. */
  untraced: number | undefined;
  droppedDeliveries: number;
  /** For a DOM event: the nearest few listeners on ancestors that it could not get to. */
  unreached: readonly { readonly subscription: SubscriptionRecord; readonly lacks: Lack }[] | undefined;
}

export interface DeliveryRecord {
  readonly publish: PublishRecord;
  readonly subscription: SubscriptionRecord;
  /** From publish to start. */
  wait: number;
  duration: number;
  selfTime: number;
  settledAfter: number | undefined;
  outcome: Outcome;
  /** What a `pending` delivery is doing. Its times are not measured yet unless it is `awaiting`. */
  phase: Phase | undefined;
  error: ErrorRecord | undefined;
}

export interface ErrorRecord {
  readonly name: string;
  readonly message: string;
  readonly stack: StackRecord;
}

/** Publishes of one event, within about a second, that were counted and not kept. Who published them is not known. */
export interface ThinnedRunRecord {
  readonly event: EventRecord;
  /** That of the first. */
  readonly bus: BusRecord;
  readonly severalBuses: boolean;
  readonly start: number;
  readonly end: number;
  readonly count: number;
  /** How many had no delivery at all. */
  readonly unheard: number;
  /** The bus may have had subscribers that tracing cannot see. */
  readonly blind: boolean;
  readonly calls: readonly ThinnedCallsRecord[];
}

/** One subscription's calls in a run, all of which succeeded. The times are sums. */
export interface ThinnedCallsRecord {
  readonly subscription: SubscriptionRecord;
  readonly count: number;
  readonly duration: number;
  readonly selfTime: number;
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
  /** The oldest runs, whose publishes now count as dropped. Some may be in `addedRuns` too. */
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
