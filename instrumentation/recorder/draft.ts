/** The batch being written. Its rows are the records' own arrays, so a change before it is sealed is free. */
import { type Batch, PROTOCOL } from '../../trace/wire/protocol.ts';
import type { Bus } from './bus.ts';
import { now, origin } from './clock.ts';
import { describeContext } from './context.ts';
import type { Delivery } from './delivery.ts';
import type { Publish } from './publish.ts';
import type { Stack } from './stack.ts';
import type { Subscription } from './subscription.ts';

type Tables = Pick<Batch, 'frames' | 'stacks' | 'buses' | 'subscriptions' | 'publishes' | 'deliveries'>;

export const emptyTables = (): Tables => ({
  frames: [],
  stacks: [],
  buses: [],
  subscriptions: [],
  publishes: [],
  deliveries: [],
});

export const SOURCE = /* @__PURE__ */ (() => Math.random().toString(36).slice(2))();

export const counts = {
  total: 0,
  cleared: 0,
  /** Roughly the draft's length as JSON. */
  size: 0,
};

let tables = /* @__PURE__ */ emptyTables();
let batch = 1;

/** True the first time that this batch meets the record. */
function isNew(record: { batch: number }, size: number): boolean {
  if (record.batch === batch) return false;
  record.batch = batch;
  counts.size += size;
  return true;
}

function draftStack(stack: Stack | undefined): void {
  if (!stack?.id || !isNew(stack, 50)) return;
  tables.stacks.push([stack.id, ...stack.frames.map((frame) => frame.row[0])]);
  for (const frame of stack.frames) if (isNew(frame, 200)) tables.frames.push(frame.row);
}

function draftBus(bus: Bus): void {
  if (!isNew(bus, 40)) return;
  draftStack(bus.stack);
  tables.buses.push(bus.row);
}

export function draftSubscription(subscription: Subscription): void {
  if (subscription.batch === batch) return;
  draftBus(subscription.bus);
  draftStack(subscription.stack);
  if (isNew(subscription, 70)) tables.subscriptions.push(subscription.row);
}

export function draftPublish(publish: Publish): void {
  if (publish.batch === batch) return;
  draftBus(publish.bus);
  draftStack(publish.stack);
  if (isNew(publish, publish.size + 60)) tables.publishes.push(publish.row);
}

export function draftDelivery(delivery: Delivery): void {
  draftStack(delivery.errorStack);
  counts.size += delivery.row[8]?.[1].length ?? 0;
  if (delivery.batch === batch) return;
  draftSubscription(delivery.subscription);
  if (isNew(delivery, 30)) tables.deliveries.push(delivery.row);
}

/** Writes the draft out and starts the next. */
export function takeDraft(seq: number, live?: number[]): string {
  // First, so that the draft survives if this fails, as it does near a stack overflow.
  const text = withoutToJson({
    protocol: PROTOCOL,
    source: SOURCE,
    seq,
    context: describeContext(),
    origin: origin(),
    now: now(),
    total: counts.total,
    cleared: counts.cleared,
    ...tables,
    live,
  });
  tables = emptyTables();
  batch++;
  counts.size = 0;
  return text;
}

/** Some old libraries put a `toJSON` on `Array.prototype`, which would rewrite every row. */
function withoutToJson(value: Batch): string {
  return 'toJSON' in []
    ? JSON.stringify(value, function (this: Record<string, unknown>, key) {
        return this[key];
      })
    : JSON.stringify(value);
}
