/**
 * The trace file, version 1. Times are milliseconds; instants count from the Unix epoch.
 * Optional fields are absent where there is nothing to say. A reader ignores fields it does not know.
 */
export interface Trace {
  format: 'pubscope-trace';
  version: 1;
  /** What the person who exported it had to say. */
  note?: string | undefined;
  contexts: Context[];
  /** Referred to by index. */
  sites: Site[];
  buses?: Bus[];
  subscriptions: Subscription[];
  /** The user's actions that led to a publish, by time. */
  interactions?: Interaction[];
  /** Calls to unsubscribe that removed nothing, by time. Only the latest 10,000 are kept. */
  failedUnsubscribes?: FailedUnsubscribe[];
  /** By start time. */
  publishes: Publish[];
  /** Publishes lost to any limit. */
  dropped: number;
  /** Publishes left out on purpose: while recording was paused, or by an export of a part. */
  unrecorded?: number;
  /** Publishes that `thin` counted and did not keep. With `publishes`, `dropped` and `unrecorded`, that is all. */
  thinned?: number;
  /** What is known of the thinned publishes, by start time. Their counts add up to `thinned`. */
  thinnedRuns?: ThinnedRun[];
}

/** Unique in a file. */
export type Id = string | number;

/** One JavaScript realm: a document, a worker or a Node process. */
export interface Context {
  id: Id;
  kind: 'page' | 'frame' | 'worker' | 'node';
  /** What to call it where its URL does not tell, as `cluster worker server.js`. */
  name?: string | undefined;
  url: string;
  /** The clock's step. A time below it was too short to measure, not zero. */
  timerResolution: number;
  userAgent?: string;
  libraryVersion?: string;
  /** The `redact` settings in force, with patterns and functions counted and not quoted. */
  redaction?: Record<string, unknown>;
  /** Why its records may be incomplete, as for a worker that did not answer. */
  note?: string | undefined;
  /** Its records could not be written, as on a full disk. The trace lacks all that it did from then on. */
  recordingFailed?: boolean | undefined;
  /** What tracing probably cannot see here, each with the line that mends it. */
  advice?: string[] | undefined;
  /** For some or all of the time, libraries' own publishes were only counted, and their subscriptions left out. */
  countsLibraries?: boolean | undefined;
}

/** A place in the app's code. Lines and columns are 1-based. */
export interface Site {
  /** `Class.method`, or the function's name. */
  name: string;
  file: string;
  line: number;
  column: number;
  /** False when the position in the original source is not known, and this is the one in the running script. */
  mapped: boolean;
  /** The script has no source map and needs none, since it was written as it runs. Such a site is `mapped`. */
  ownSource?: boolean;
  /** Why it is not mapped. */
  reason?: string;
  /** In a dependency, the runtime, the tracer, or a file on the map's ignore list. */
  library?: boolean;
  /** The SHA-256 of the script, unless a map gave this position, to tell whether a map found later belongs to it. */
  scriptHash?: string;
  /** Differs between the versions of a module that hot updates loaded. */
  hotVersion?: string;
  /** It passes a function, outside any function or loop, so it runs once each time that its module does. */
  oncePerModule?: boolean;
  /** In a component's code that has no clean-up: an `effect` that can run again, or what runs on each `mount`. */
  noCleanUp?: 'effect' | 'mount';
  /** Where a site that no map gave is the definition of a function or class: a fingerprint of its text. */
  code?: string;
  excerpt?: Excerpt;
}

/** Source lines around a site. */
export interface Excerpt {
  /** The 1-based number of `lines[0]`. */
  firstLine: number;
  lines: string[];
}

/** One object that carries events: an emitter, or an instance of an event class. */
export interface Bus {
  id: Id;
  context: Id;
  /** The `name` option, else the class's name. Instances of one class share it. */
  name: string;
  /** `event`: an event class, which carries one event. `emitter`: a bus of named events. */
  kind: 'event' | 'emitter';
  /** The class's definition, where `name` is a class's. */
  site?: number;
}

export type Schedule = 'sync' | 'ui' | 'background';

export interface Subscription {
  id: Id;
  event: string;
  name: string;
  site: number | null;
  subscribedAt: number;
  unsubscribedAt?: number;
  /** What the call that ended it asked for. Absent if no call did, as for a `once` or a page that was left. */
  endedBy?: EndedBy;
  /** The site that ended it. */
  unsubscribeSite?: number;
  unsubscribeStack?: number[];
  /** Equal for subscriptions in one context that were given the same `this`. Not an `Id`. */
  owner?: number;
  /** What was being handled when it subscribed. */
  occasion?: Occasion;
  bus?: Id;
  stack?: number[];
  /** Absent for `sync`. */
  schedule?: Schedule;
  /** Equal for subscriptions in one context that share a function and its `this`. Not an `Id`; see handler-number.ts. */
  handler?: number;
  /** `name` came from the `name` option, so no source map improves it. */
  named?: boolean;
  /** It receives events other than the one it names: a wildcard, a parent topic or a base class. */
  wildcard?: boolean;
  /** It was there before tracing began, so it has no site and `subscribedAt` is when it was found. */
  adopted?: boolean;
  /** `thin` took no stack for it: `site` and `stack` are those of many subscriptions like it. */
  stackAssumed?: boolean;
  /** Its function is written in the app, though a library's line subscribed it. */
  inApp?: boolean;
}

/** To remove one listener, all of one event, or all of the bus. */
export type EndedBy = 'listener' | 'event' | 'bus';

/** One call of a subscriber, or else one interaction. */
export interface Occasion {
  /** Equal within a context for the same occasion. Not an `Id`. */
  serial: number;
  /** The event that was being delivered, or the interaction as `click button#open`. */
  name: string;
}

/** The same function with another `this` or option; a function of the same name; or an anonymous one of like text. */
export type Likeness = 'function' | 'name' | 'text';

export interface FailedUnsubscribe {
  bus: Id;
  event: string;
  time: number;
  site: number | null;
  stack: number[];
  /** Of the function that it was given, in the running code. */
  name?: string;
  /** As for a subscription. Absent if it was given no function. */
  handler?: number;
  /** A subscription to the same event that stayed, and that it may have meant. */
  lookAlike?: { subscription: Id; likeness: Likeness };
}

/** A click, a key or a submit. What was typed is never recorded. */
export interface Interaction {
  id: Id;
  context: Id;
  /** `click`, `keydown` or `submit`. */
  type: string;
  /** The element, as `button#save`. */
  target: string;
  /** When it began. A click begins as the button goes down. */
  time: number;
  /** What libraries' counted publishes took during it, outside any kept publish. */
  libraryTime?: number | undefined;
}

/** By work that a delivery started, such as a timer or what follows an `await`, or by a message that it sent. */
export type CauseVia = 'async' | 'message';

/** Which of `bubbles` and `composed` a DOM event would have needed. */
export type Lack = 'bubbles' | 'composed' | 'both';

export interface Publish {
  id: Id;
  context: Id;
  event: string;
  time: number;
  /** The app's own calling line. */
  site: number | null;
  stack: number[];
  /** JSON values as themselves; anything else tagged, as `Captured` describes. */
  payload: unknown;
  /** The delivery during which this was published, or with `causeVia` the one that led to it. */
  cause: Id | null;
  /** Present when the cause was not on the stack. That may then lie in another context. */
  causeVia?: CauseVia;
  deliveries: Delivery[];
  bus?: Id;
  /** The synchronous call. Absent while it is under way. */
  duration?: number;
  /** Present when the bus may have subscribers that tracing cannot see: the time no delivery accounts for. */
  untraced?: number;
  /** The interaction that it came from, directly or through its causes. */
  interaction?: Id;
  /** It has a cause, which is not in this trace. */
  causeMissing?: boolean;
  /** Deliveries left out because the publish had more than the limit. */
  droppedDeliveries?: number;
  /** It was about to be thinned, so its payload was copied only after a subscriber had run, and may have changed. */
  copiedLate?: boolean;
  /** For a DOM event: the nearest few listeners on ancestors that it could not get to. */
  unreached?: { subscription: Id; lacks: Lack }[];
}

/** Publishes of one event, within about a second, that were counted and not kept. */
export interface ThinnedRun {
  context: Id;
  event: string;
  /** That of the first. */
  bus: Id;
  /** The times of the first and the last. */
  start: number;
  end: number;
  /** 0 for a run that holds only late calls, such as replays, of publishes that an earlier run counts. */
  count: number;
  calls: ThinnedCalls[];
  /** How many had no delivery at all. */
  unheard?: number;
  /** They were on more than one bus of that name. */
  severalBuses?: boolean;
  /** The bus may have had subscribers that tracing cannot see. */
  blind?: boolean;
  /** They were a library's own, and only counted, so `calls` does not say who received them. */
  library?: boolean | undefined;
}

/** One subscription's calls in a run, all of which succeeded. The times are sums. */
export interface ThinnedCalls {
  subscription: Id;
  count: number;
  duration: number;
  selfTime: number;
}

export type Outcome = 'ok' | 'threw' | 'rejected' | 'filtered' | 'skipped' | 'pending';

export interface Delivery {
  id: Id;
  subscription: Id;
  start: number;
  /** From publish to start. */
  wait: number;
  /** The synchronous call. */
  duration: number;
  /** `duration` less nested publishes and the tracer's own work. */
  selfTime: number;
  /** From start until a returned promise settled. */
  settledAfter?: number;
  outcome: Outcome;
  /** What a `pending` delivery is doing. Its times are not measured yet unless it is `awaiting`. */
  phase?: Phase;
  error?: DeliveryError;
}

export type Phase = 'queued' | 'running' | 'awaiting';

export interface DeliveryError {
  /** The error's name, or the type of a thrown value that is no error. */
  name: string;
  message: string;
  stack: number[];
}
