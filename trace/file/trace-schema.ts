/** The shape of a version 1 file. `docs/trace.schema.json` is generated from it. Unknown fields are allowed. */
import * as v from 'valibot';
import type { Trace } from '../format.ts';

/** The last instant that a `Date` can hold. */
const MAX_TIME = 8.64e15;

const optional = v.exactOptional;
const text = v.string();
const flag = optional(v.boolean());
const id = v.union([text, v.number()]);
const time = v.pipe(v.number(), v.minValue(0), v.maxValue(MAX_TIME));
const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const positiveCount = v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(Number.MAX_SAFE_INTEGER));
const stack = v.array(count);

const context = v.looseObject({
  id,
  kind: v.picklist(['page', 'frame', 'worker', 'node']),
  url: text,
  timerResolution: time,
  name: optional(text),
  userAgent: optional(text),
  libraryVersion: optional(text),
  redaction: optional(v.looseObject({})),
  advice: optional(v.array(text)),
  note: optional(text),
  recordingFailed: flag,
});

const site = v.looseObject({
  name: text,
  file: text,
  line: count,
  column: count,
  mapped: v.boolean(),
  ownSource: flag,
  reason: optional(text),
  library: flag,
  scriptHash: optional(text),
  hotVersion: optional(text),
  oncePerModule: flag,
  noCleanUp: optional(v.picklist(['effect', 'mount'])),
  code: optional(text),
  excerpt: optional(v.looseObject({ firstLine: count, lines: v.array(text) })),
});

const bus = v.looseObject({
  id,
  context: id,
  name: text,
  kind: v.picklist(['event', 'emitter']),
  site: optional(count),
});

const subscription = v.looseObject({
  id,
  event: text,
  name: text,
  site: v.nullable(count),
  subscribedAt: time,
  unsubscribedAt: optional(time),
  endedBy: optional(v.picklist(['listener', 'event', 'bus'])),
  unsubscribeSite: optional(count),
  unsubscribeStack: optional(stack),
  owner: optional(count),
  occasion: optional(v.looseObject({ serial: count, name: text })),
  bus: optional(id),
  stack: optional(stack),
  schedule: optional(v.picklist(['sync', 'ui', 'background'])),
  handler: optional(count),
  named: flag,
  wildcard: flag,
  adopted: flag,
  stackAssumed: flag,
});

const delivery = v.looseObject({
  id,
  subscription: id,
  start: time,
  wait: time,
  duration: time,
  selfTime: time,
  settledAfter: optional(time),
  outcome: v.picklist(['ok', 'threw', 'rejected', 'filtered', 'skipped', 'pending']),
  phase: optional(v.picklist(['queued', 'running', 'awaiting'])),
  error: optional(v.looseObject({ name: text, message: text, stack })),
});

const failedUnsubscribe = v.looseObject({
  bus: id,
  event: text,
  time,
  site: v.nullable(count),
  stack,
  name: optional(text),
  handler: optional(count),
  lookAlike: optional(
    v.looseObject({ subscription: id, likeness: v.picklist(['function', 'name', 'text']) }),
  ),
});

const interaction = v.looseObject({ id, context: id, type: text, target: text, time });

const publish = v.looseObject({
  id,
  context: id,
  event: text,
  time,
  site: v.nullable(count),
  stack,
  payload: v.unknown(),
  cause: v.nullable(id),
  causeVia: optional(v.picklist(['async', 'message'])),
  deliveries: v.array(delivery),
  bus: optional(id),
  duration: optional(time),
  untraced: optional(time),
  interaction: optional(id),
  causeMissing: flag,
  droppedDeliveries: optional(count),
  copiedLate: flag,
  unreached: optional(
    v.array(v.looseObject({ subscription: id, lacks: v.picklist(['bubbles', 'composed', 'both']) })),
  ),
});

const thinnedRun = v.looseObject({
  context: id,
  event: text,
  bus: id,
  start: time,
  end: time,
  count,
  calls: v.array(v.looseObject({ subscription: id, count: positiveCount, duration: time, selfTime: time })),
  unheard: optional(count),
  severalBuses: flag,
  blind: flag,
});

export const TRACE_SCHEMA = v.looseObject({
  format: v.literal('pubscope-trace'),
  version: v.literal(1),
  note: optional(text),
  contexts: v.array(context),
  sites: v.array(site),
  buses: optional(v.array(bus)),
  subscriptions: v.array(subscription),
  failedUnsubscribes: optional(v.array(failedUnsubscribe)),
  interactions: optional(v.array(interaction)),
  publishes: v.array(publish),
  dropped: count,
  unrecorded: optional(count),
  thinned: optional(count),
  thinnedRuns: optional(v.array(thinnedRun)),
}) satisfies v.GenericSchema<unknown, Trace>;
