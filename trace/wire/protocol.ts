/**
 * What a page and a reader (the panel, or `exportTrace()`) say to each other. Private: any release may change
 * it, with a new `PROTOCOL`. The main entry imports this file, so it holds only types and constants.
 */
import type { Bus, Context, EndedBy, Lack, Likeness, Publish, Subscription, ThinnedRun } from '../format.ts';

export const PROTOCOL = 1;

/** DOM events on `document`. A JSON string in `detail` is all that crosses into a content script's world. */
export const ANNOUNCE_EVENT = 'pubscope:announce';
export const COMMAND_EVENT = 'pubscope:command';
/** Followed by the reader's name. */
export const BATCH_EVENT = 'pubscope:batch:';

/** `globalThis[Symbol.for(HUB_KEY)]` is the realm's `Hub`. Its shape is shared by all releases. */
export const HUB_KEY = 'pubscope.hub';

/** For `Symbol.for`, on the event targets of a panel in the page, and on the global object while it renders. */
export const PANEL_KEY = 'pubscope.panel';

/** `globalThis[Symbol.for(TRACE_BUS_KEY)]` is a `TraceBus`, once the extension has put its own copy in a page. */
export const TRACE_BUS_KEY = 'pubscope.trace-bus';

/** `args` are those of `traceEmitter`, and `name` labels the bus unless they do. Returns why not, if it fails. */
export type TraceBus = (name: string, args: unknown[]) => string | undefined;

export interface Hub {
  readonly context: string;
  /** The context's `name`, where its host knows one. */
  name?: string;
  /** One for each copy of the library, and one for the workers that it traces. */
  readonly endpoints: Endpoint[];
  /** In a traced worker: tells its owner of a new endpoint. */
  announce?: () => void;
  /**
   * Stops in the debugger. A panel puts it here, since a `debugger` statement of the library's own is dropped by
   * minifiers, and skipped where DevTools ignore-lists dependencies.
   */
  pause?: () => void;
}

/** `reply` takes a `Batch` as JSON. An endpoint that answers `read` later returns a promise of being done. */
export type Endpoint = (command: Command, reply: (batch: string) => void) => void | Promise<void>;

/** What a reader asks of a page. The page does each while any reader wants it to. */
export interface Preferences {
  /** Events not to capture. */
  readonly muted: readonly string[];
  readonly thin?: boolean;
  /** Record a library's own traffic, where it would only be counted. */
  readonly libraries?: boolean;
}

export type Command = { reader: string } &
  /** Stream from each source's `seq` onward. */
  (
    | ({ type: 'start'; cursors: Record<string, number> } & Preferences)
    /** With `needsSnapshot`, the reader has missed a batch and has had no snapshot since. */
    | { type: 'ack'; source: string; seq: number; needsSnapshot?: boolean }
    /** Replaces what the reader asked for at its start. */
    | ({ type: 'mute' } & Preferences)
    | { type: 'trap'; trap: Trap }
    /** Send what is waiting for a timer, which does not fire at a breakpoint. */
    | { type: 'flush' }
    | { type: 'stop' }
    /** Send the whole buffer once. */
    | { type: 'read' }
  );

/** Something to do once, at the next publish of an event. The names are those of the running page. */
export interface Trap {
  readonly action: 'pause' | 'log';
  readonly bus: string;
  readonly event: string;
}

/**
 * A batch defines everything that its records mention, so any batch can be dropped or refused and the rest
 * still read. A record that changes after it was sent is sent again, whole.
 * Times are whole microseconds, which are much cheaper to write than fractions; instants count from `origin`.
 */
export interface Batch {
  protocol: typeof PROTOCOL;
  /** One copy of the library in one context. The ids below are its own, and start at 1. */
  source: string;
  /** Grows with each batch. Or `SNAPSHOT_SEQ`. */
  seq: number;
  /** The `seq` of the last batch before it, which for a snapshot says when it was true. An older library gives none. */
  start?: number;
  context: WireContext;
  /** Milliseconds since the Unix epoch. */
  origin: number;
  now: number;
  /** Publishes so far, and how many of them `clearTrace()` discarded. Any others neither seen nor thinned were dropped. */
  total: number;
  cleared: number;
  /** The time that the tracer's own work has taken so far. */
  overhead?: number;
  frames: WireFrame[];
  stacks: WireStack[];
  buses: WireBus[];
  subscriptions: WireSubscription[];
  publishes: WirePublish[];
  deliveries: WireDelivery[];
  thinned?: WireThinnedRun[] | undefined;
  interactions?: WireInteraction[] | undefined;
  failedUnsubscribes?: WireFailedUnsubscribe[] | undefined;
  messages?: WireMessage[] | undefined;
  /** Put in by the context that relays the batch: its name for the line between the two. See `WireMessage`. */
  line?: string | undefined;
  /** Ends a snapshot: the ids of all live subscriptions. */
  live?: number[] | undefined;
}

export interface WireContext extends Context {
  id: string;
  enabled: boolean;
  /** Hot events are being thinned, because the app or a reader asked for it. */
  thin?: boolean;
}

/**
 * A row's last cell: the record's fields that `trace-schema.ts` describes with `extra`, by name and as a file holds
 * them. A reader ignores cells past those that it knows, and extras that it does not describe.
 */
export type Extras<InFile> = Partial<InFile> | undefined;

export type WireFrame =
  | [id: number, text: string]
  /** The definition of a function or class, by the fingerprint of its text. */
  | [id: number, name: string, code: string]
  | [id: number, name: string, url: string, line: number, column: number, hash: string, hostText: string];

export type WireStack = [id: number, ...frames: number[]];

/** `nth` tells apart event classes of one name, from 1; it is 0 for an emitter. */
export type WireBus = [id: number, name: string, classStack: number, nth: number, extras?: Extras<Bus>];

export type WireSubscription = [
  id: number,
  bus: number,
  event: string,
  name: string,
  stack: number,
  flags: number,
  handler: number,
  subscribedAt: number,
  unsubscribedAt: number,
  owner?: number,
  occasion?: [id: number, name: string] | null,
  ending?: [by: EndedBy, stack: number] | null,
  extras?: Extras<Subscription>,
];

/** Sent once. */
export type WireFailedUnsubscribe = [
  bus: number,
  event: string,
  time: number,
  stack: number,
  name: string,
  handler: number,
  lookAlike: [subscription: number, likeness: Likeness] | null,
];

export const FLAG_UI = 1;
export const FLAG_BACKGROUND = 2;
export const FLAG_NAMED = 4;
export const FLAG_WILDCARD = 8;
export const FLAG_ADOPTED = 16;
export const FLAG_STACK_ASSUMED = 32;

export type WirePublish = [
  id: number,
  bus: number,
  event: string,
  time: number,
  stack: number,
  payload: unknown,
  causePublish: number,
  causeDelivery: number,
  duration: number,
  untraced: number,
  droppedDeliveries: number,
  flags?: number,
  interaction?: number,
  unreached?: [subscription: number, lacks: Lack][],
  /** The key of the message on whose receipt it was made. */
  message?: string,
  extras?: Extras<Publish>,
];

/**
 * A message that was sent to a context, and what sent it: a delivery, an interaction, or the receipt of the message
 * `after`. Sender and receiver arrive at the same key, by which the reader joins them. A key that starts with
 * `OWN_LINE` has the batch's `line` in place of that. A later row with the same key replaces this one.
 */
export type WireMessage = [
  key: string,
  time: number,
  causePublish: number,
  causeDelivery: number,
  interaction: number,
  after: string | null,
];

export const OWN_LINE = '^';

/** A chain of causes is cut after so many steps in a row that were off the stack. */
export const MAX_HOPS = 50;

export type WireInteraction = [id: number, type: string, target: string, time: number, libraryTime?: number];

/** It was about to be thinned, so its payload was copied only after a subscriber had run. */
export const FLAG_COPIED_LATE = 1;
/** Its cause, if it has one, was not on the stack. */
export const FLAG_INHERITED = 2;

/**
 * Publishes of one event on one type of bus that were counted and not kept, within about a second. Each is in
 * exactly one run, and a run is sent once. `bus` is that of the first.
 * `unheard` counts those with no delivery at all.
 */
export type WireThinnedRun = [
  bus: number,
  event: string,
  start: number,
  end: number,
  count: number,
  unheard: number,
  flags: number,
  calls: WireThinnedCalls[],
  extras?: Extras<ThinnedRun>,
];

export const FLAG_SEVERAL_BUSES = 1;
/** A bus may have had subscribers that tracing cannot see. */
export const FLAG_BLIND = 2;

/** One subscription's calls in a run, all of which succeeded. The times are sums. */
export type WireThinnedCalls = [subscription: number, count: number, duration: number, selfTime: number];

/** `index` counts a publish's deliveries from 0. */
export type WireDelivery = [
  publish: number,
  index: number,
  subscription: number,
  state: number,
  wait: number,
  duration: number,
  selfTime: number,
  settledAfter: number,
  error?: WireError,
];

export type WireError = [name: string, message: string, stack: number];

/** In place of the id of a stack or a cause, where there is none. */
export const NO_ID = 0;

/** The `seq` of a snapshot, which is not part of the buffer. */
export const SNAPSHOT_SEQ = 0;

/** In place of a time that does not exist, or not yet. */
export const NO_TIME = -1;

/** A delivery's row holds an index into these. */
export const STATES = [
  'ok',
  'threw',
  'rejected',
  'filtered',
  'skipped',
  'queued',
  'running',
  'awaiting',
] as const;

export type DeliveryState = (typeof STATES)[number];

/** Far above what the library sends, and below the 64 MiB at which an extension port fails. */
export const MAX_BATCH_LENGTH = 16_000_000;

/** A `handler` is the number of a function, plus that of its `this` times this. Two of these fit in one safe integer. */
export const IDENTITIES = 2 ** 26;
