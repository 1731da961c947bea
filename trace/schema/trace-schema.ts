/**
 * The fields of each record of `format.ts`. From this come the checks of a file, `docs/trace.schema.json`, and the
 * copying between file and store. Describe a new field with `extra`, and it also travels from the recorder.
 */
import type * as format from '../format.ts';
import {
  anyObject,
  anything,
  boolean,
  converted,
  exactly,
  extra,
  type FileSoFar,
  id,
  list,
  nullable,
  number,
  oneOf,
  optional,
  record,
  reference,
  text,
} from './fields.ts';

/** The last instant that a `Date` can hold. */
const MAX_TIME = 8.64e15;

const time = number('number', 0, MAX_TIME);
const count = number('integer', 0);
const flag = optional(boolean, false);
const event = converted(text);
const site = reference(count, (at, { siteCount }) =>
  at < siteCount ? undefined : 'but there is no such site',
);
const stack = reference(list(count), (sites, { siteCount }) =>
  sites.every((at) => at < siteCount) ? undefined : 'but one of those sites does not exist',
);

const ownId = (kind: keyof FileSoFar['ids']) =>
  reference(id, (value, { ids }) => {
    if (ids[kind].has(value)) return 'which an earlier one has too';
    ids[kind].add(value);
    return undefined;
  });

const idOf = (kind: keyof FileSoFar['ids']) =>
  reference(id, (value, { ids }) => (ids[kind].has(value) ? undefined : `but no ${kind} has that id`));

export const CONTEXT = record<format.Context>({
  id: ownId('context'),
  kind: oneOf('page', 'frame', 'worker', 'node'),
  name: optional(text),
  url: text,
  timerResolution: time,
  userAgent: optional(text),
  libraryVersion: optional(text),
  redaction: optional(anyObject),
  note: optional(text),
  recordingFailed: optional(boolean),
  advice: optional(list(text)),
  countsLibraries: extra(boolean),
});

export const SITE = record<format.Site>({
  name: text,
  file: text,
  line: count,
  column: count,
  mapped: boolean,
  ownSource: flag,
  reason: optional(text),
  library: flag,
  scriptHash: optional(text),
  hotVersion: optional(text),
  oncePerModule: flag,
  noCleanUp: optional(oneOf('effect', 'mount')),
  code: optional(text),
  excerpt: optional(record<format.Excerpt>({ firstLine: count, lines: list(text) })),
});

export const BUS = record<format.Bus>({
  id: ownId('bus'),
  context: idOf('context'),
  name: converted(text),
  kind: converted(oneOf('event', 'emitter')),
  site: optional(site),
});

export const SUBSCRIPTION = record<format.Subscription>({
  id: ownId('subscription'),
  event,
  name: converted(text),
  site: nullable(site),
  subscribedAt: time,
  unsubscribedAt: optional(time),
  endedBy: optional(converted(oneOf('listener', 'event', 'bus'))),
  unsubscribeSite: optional(site),
  unsubscribeStack: optional(stack),
  owner: optional(count),
  occasion: optional(record<format.Occasion>({ serial: count, name: text })),
  bus: optional(idOf('bus')),
  stack: optional(stack),
  schedule: optional(oneOf('sync', 'ui', 'background'), 'sync'),
  handler: optional(count, 0),
  named: flag,
  wildcard: flag,
  adopted: flag,
  stackAssumed: flag,
  inApp: extra(boolean),
});

export const FAILED_UNSUBSCRIBE = record<format.FailedUnsubscribe>({
  bus: idOf('bus'),
  event,
  time,
  site: nullable(site),
  stack,
  name: optional(text),
  handler: optional(count),
  lookAlike: optional(
    record({ subscription: idOf('subscription'), likeness: oneOf('function', 'name', 'text') }),
  ),
});

export const INTERACTION = record<format.Interaction>({
  id: ownId('interaction'),
  context: idOf('context'),
  type: text,
  target: text,
  time,
  libraryTime: optional(time),
});

export const DELIVERY = record<format.Delivery>({
  id,
  subscription: idOf('subscription'),
  start: converted(time),
  wait: time,
  duration: time,
  selfTime: time,
  settledAfter: optional(time),
  outcome: oneOf('ok', 'threw', 'rejected', 'filtered', 'skipped', 'pending'),
  phase: optional(oneOf('queued', 'running', 'awaiting')),
  error: optional(record<format.DeliveryError>({ name: text, message: text, stack })),
});

export const PUBLISH = record<format.Publish>({
  id: ownId('publish'),
  context: idOf('context'),
  event,
  time,
  site: nullable(site),
  stack,
  payload: converted(anything),
  // A cause may come later in the file, so `check-trace.ts` follows it.
  cause: nullable(id),
  causeVia: optional(oneOf('async', 'message')),
  interaction: optional(idOf('interaction')),
  causeMissing: flag,
  bus: optional(idOf('bus')),
  duration: optional(time),
  untraced: optional(time),
  droppedDeliveries: optional(count, 0),
  copiedLate: flag,
  unreached: optional(
    list(record({ subscription: idOf('subscription'), lacks: oneOf('bubbles', 'composed', 'both') })),
  ),
  deliveries: list(DELIVERY),
});

export const THINNED_CALLS = record<format.ThinnedCalls>({
  subscription: idOf('subscription'),
  count: number('integer', 1, Number.MAX_SAFE_INTEGER),
  duration: time,
  selfTime: time,
});

export const THINNED_RUN = record<format.ThinnedRun>({
  context: idOf('context'),
  event,
  bus: idOf('bus'),
  start: time,
  end: time,
  count,
  unheard: optional(count, 0),
  severalBuses: flag,
  blind: flag,
  library: extra(boolean),
  calls: list(THINNED_CALLS),
});

export const TRACE = record<format.Trace>({
  format: exactly('pubscope-trace'),
  version: exactly(1),
  note: optional(text, ''),
  dropped: count,
  unrecorded: optional(count, 0),
  thinned: optional(count, 0),
  contexts: list(CONTEXT),
  sites: list(SITE),
  buses: optional(list(BUS)),
  subscriptions: list(SUBSCRIPTION),
  failedUnsubscribes: optional(list(FAILED_UNSUBSCRIBE)),
  interactions: optional(list(INTERACTION)),
  publishes: list(PUBLISH),
  thinnedRuns: optional(list(THINNED_RUN)),
});
