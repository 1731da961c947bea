/**
 * What the recorder knows of the app. No record that lasts refers to an object of the app's.
 * Times are whole microseconds by the `AppClock`, and instants count from the clock's origin.
 */
import type * as format from '../../trace/format.ts';
import type { DeliveryState, Extras } from '../../trace/wire/protocol.ts';
import type { Payload } from '../capture/capture-payload.ts';
import type { Rules } from '../redact/rules.ts';
import type { Callee } from './stacks/raw-frames.ts';

/** A record that batches carry. */
export interface Drafted {
  /** The number of the last draft that took it in. */
  draftedIn: number | undefined;
}

/** A place in a script, as V8 tells it. */
export interface Position {
  readonly name: string;
  readonly url: string;
  readonly line: number;
  readonly column: number;
  readonly scriptHash: string | undefined;
  /** The frame as a test runner or a loader would print it. */
  readonly hostText: string | undefined;
  /** In place of a position: the fingerprint of the function or class that is defined there. */
  readonly code?: string;
}

export interface Frame extends Drafted {
  readonly id: number;
  /** A line of a stack's text, where the engine gives nothing better. */
  readonly place: Position | string;
}

export interface Stack extends Drafted {
  readonly id: number;
  /** Innermost first. */
  readonly frames: readonly Frame[];
}

/** What all buses of one class share. */
export interface BusType {
  readonly name: string;
  /** One frame, which lies in the class's definition: the way to its name in a minified build. */
  readonly stack?: Stack | undefined;
  /** Tells apart event classes of one name, from 1. An emitter has none. */
  readonly nth?: number | undefined;
  readonly rules?: Rules | undefined;
}

/** An emitter, or an instance of an event class. */
export interface Bus extends BusType, Drafted {
  readonly id: number;
  /** Its subscriptions that have not ended. */
  readonly live: Set<Subscription>;
  extras?: Extras<format.Bus>;
}

export interface Subscription extends Drafted {
  readonly id: number;
  readonly bus: Bus;
  readonly event: string;
  /** The function's name, unless `named`. */
  readonly name: string | undefined;
  /** The app gave it its name. */
  readonly named: boolean;
  readonly stack: Stack | undefined;
  /** `stack` is not its own, but that of many like it. */
  readonly stackAssumed: boolean;
  readonly schedule: 'sync' | 'ui' | 'background';
  /** A library made it for its own ends. Only an `Ownership` can tell. */
  readonly isLibrarys: boolean;
  /** It receives events other than the one it names. */
  readonly wildcard: boolean;
  /** It was there before tracing began. */
  readonly adopted: boolean;
  /** Equal for subscriptions that share a function and its `this`. */
  readonly handler: number;
  /** The same for the function alone, and for the `this` alone. */
  readonly functionId: number;
  readonly owner: number | undefined;
  readonly textLength: number | undefined;
  readonly occasion: Occasion | undefined;
  readonly subscribedAt: number;
  unsubscribedAt: number | undefined;
  /** Undefined unless a call ended it. */
  ending: { readonly by: format.EndedBy; readonly stack: Stack | undefined } | undefined;
  extras?: Extras<format.Subscription>;
}

/** One call of a subscriber, or else one interaction, during which something subscribed. */
export interface Occasion {
  readonly id: number;
  /** The event that was being delivered, or the interaction as `click button#open`. */
  readonly name: string;
}

/** The call under way that unsubscribes. */
export interface Unsubscribing {
  readonly by: format.EndedBy;
  hasEnded: boolean;
  stackFor(bus: Bus, event: string): Stack | undefined;
}

/** A call to unsubscribe that removed nothing. */
export interface FailedUnsubscribe extends Drafted {
  readonly bus: Bus;
  readonly event: string;
  readonly time: number;
  readonly stack: Stack | undefined;
  /** Of the function that it was given. */
  readonly name: string | undefined;
  readonly handler: number | undefined;
  readonly lookAlike: { readonly subscription: Subscription; readonly likeness: format.Likeness } | undefined;
}

/** A click, a key or a submit of the user's. */
export interface Interaction extends Drafted {
  readonly id: number;
  readonly type: string;
  /** As `button#save`. */
  readonly target: string;
  readonly time: number;
  /** What libraries' counted publishes took during it, outside any kept publish. */
  libraryTime?: number;
}

/** A delivery by number and not by reference, so that a chain of causes keeps nothing alive. */
export interface CauseIds {
  readonly publishId: number;
  readonly deliveryIndex: number;
}

/** How far causes have been followed asynchronously. `origin.ts` cuts a chain by it. */
export interface Chain {
  readonly hops: number;
  /** One count for all of the chain's branches. */
  readonly shared: { publishes: number };
}

/** What work that runs outside any delivery has inherited from the code that started it. */
export interface Origin {
  /** The delivery that started it. It is the record itself only if its publish was undecided, and so had no number. */
  readonly cause?: CauseIds | Delivery | undefined;
  readonly interaction?: Interaction | undefined;
  readonly chain?: Chain | undefined;
  /** The work was started inside a publish of this event that has no record. */
  readonly countedEvent?: { leadsToAppLater: boolean } | undefined;
  /** In place of those, if it came by a message and not asynchronously: the key by which a reader finds the sender. */
  readonly message?: string | undefined;
}

/** A message to a context, and the origin of the code that sent it. */
export interface SentMessage extends Origin, Drafted {
  readonly key: string;
  readonly time: number;
  readonly cause?: CauseIds | undefined;
}

/** In the trace. */
export interface Kept {
  readonly state: 'kept';
  /** Its place among all publishes, kept or not, from 1. */
  readonly id: number;
  readonly payload: Payload;
  /** It was undecided at first, so a subscriber may have changed the payload before it was copied. */
  readonly copiedLate: boolean;
  readonly cause: CauseIds | undefined;
  /** It was made outside any delivery, so a `cause` was not on the stack. */
  readonly isInherited: boolean;
  /** That of its `Origin`. */
  readonly message: string | undefined;
  /** Until the stack of one that was kept late has been taken. */
  takeStack: (() => Stack | undefined) | undefined;
}

/** Of a hot event, and to be thinned unless something comes of it. Only this refers to objects of the app's. */
export interface Undecided {
  readonly state: 'undecided';
  readonly args: readonly unknown[];
  /** The delivery on the stack. Only without one has it an `origin`. */
  readonly cause: Delivery | undefined;
  readonly origin: Origin | undefined;
  readonly deliveries: Delivery[];
  /** The publishes that it caused, which wait for a subscriber before they are decided. */
  waitingEffects: number;
  takeStack: (() => Stack | undefined) | undefined;
}

/** A listener on an ancestor that a DOM event cannot get to. */
export interface Unreached {
  readonly subscription: Subscription;
  readonly lacks: format.Lack;
}

export interface Publish extends Drafted {
  readonly bus: Bus;
  readonly event: string;
  readonly interaction: Interaction | undefined;
  readonly chain: Chain | undefined;
  readonly owner: PublishOwner | undefined;
  /** Its event's, while thinning is on. */
  readonly heat: Heat | undefined;
  /** Undefined while it begins, and if it could not be recorded. */
  fate: Kept | Undecided | { readonly state: 'thinned' } | undefined;
  stack: Stack | undefined;
  time: number;
  /** Undefined while it is under way. */
  duration: number | undefined;
  /** On a bus that may have subscribers which tracing cannot see: the time that no delivery accounts for. */
  untraced: number | undefined;
  deliveryCount: number;
  /** Those beyond the limit, or that could not be recorded. */
  droppedDeliveries: number;
  /** The time that its deliveries took. */
  deliveryTime: number;
  /** For `AppClock.leave`. */
  outerDepth: number;
  unreached?: readonly Unreached[];
  watcher?: Watcher | undefined;
  extras?: Extras<format.Publish>;
}

/** Whose a publish is. A `sample` is one of a library's that is kept, and a `library`'s is kept only if something comes of it. */
export type PublishOwner = 'app' | 'library' | 'sample';

/** What the recorder asks where the app's code is rewritten, and so can be told from a library's. */
export interface Ownership {
  /** Called first. `given` is the adapter's judgement, and the result is the final one. */
  publishBegins(given: PublishOwner | undefined): PublishOwner | undefined;
  keepsAtOnce(owner: PublishOwner | undefined, heat: Heat, time: number): boolean;
  /** Told of a publish that is kept and was made outside any delivery. */
  keptFrom(origin: Origin, publish: Publish): void;
  /** What work that is started now inherits, where it would have inherited `origin`. */
  originNow(origin: Origin | undefined): Origin | undefined;
  /** Counts a library's publish of which nothing came. */
  countLibrarys(publish: Publish, cause: Delivery | undefined): void;
  /** Returns the stack of a library's own subscription. One that is adopted has no `takeStack`. */
  subscribeBegins(
    subscriber: object,
    event: string,
    takeStack: (() => Stack | undefined) | undefined,
  ): { readonly stack: Stack; readonly isAssumed: boolean } | undefined;
  subscribed(subscription: Subscription, subscriber: object): void;
}

/** Follows one publish for the `Observer`. An end may be told more than once. */
export interface Watcher {
  /** Calls `subscriber`, and returns or throws what it does. */
  runDelivery(delivery: Delivery, subscriber: () => unknown): unknown;
  deliveryEnded(delivery: Delivery): void;
  publishEnded(): void;
}

export interface Delivery extends Drafted {
  readonly publish: Publish;
  /** Its place among the deliveries of its publish, from 0. */
  readonly index: number;
  readonly subscription: Subscription;
  state: DeliveryState;
  /** From the publish to its start. */
  wait: number;
  duration: number;
  /** `duration` less `excluded`. */
  selfTime: number;
  /** The time of the publishes that it made. */
  excluded: number;
  /** From its start until the promise that it returned settled. */
  settledAfter: number | undefined;
  error: DeliveryError | undefined;
  /** Made when its subscriber first subscribes something. */
  occasion: Occasion | undefined;
  /** Told of each state that it reaches after running. */
  onEnd: ((state: DeliveryState) => void) | undefined;
}

export interface DeliveryError {
  readonly name: string;
  readonly message: string;
  readonly stack: Stack | undefined;
}

/** How often one event is published, or one function subscribed to it, on all buses of one type. */
export interface Heat {
  level: number;
  /** The same for publishes in a row that nobody received. */
  unheardLevel: number;
  lastAt: number;
  sinceSample: number;
  sampledAt: number;
  /** For subscriptions: the latest stack taken, and how many before it began alike. */
  stack: Stack | undefined;
  agreeingStacks: number;
  run: ThinnedRun | undefined;
}

/** Thinned publishes of one event, within about a second. */
export interface ThinnedRun extends Drafted {
  /** That of the first. */
  readonly bus: Bus;
  readonly event: string;
  readonly calls: Map<Subscription, ThinnedCalls>;
  start: number;
  end: number;
  count: number;
  /** Those with no delivery at all. */
  unheard: number;
  severalBuses: boolean;
  blind: boolean;
  extras?: Extras<format.ThinnedRun>;
}

/** The times are sums. */
export interface ThinnedCalls {
  count: number;
  duration: number;
  selfTime: number;
}

/** A site that may need more than `depth` frames to reach the app's line. */
export interface DeepSite {
  take(bus: Bus, event: string, depth: number): Stack | undefined;
}

/** Where something happened, as a rule told by the function that was called. It costs nothing until `stackAt`. */
export type Site = Callee | DeepSite | undefined;
