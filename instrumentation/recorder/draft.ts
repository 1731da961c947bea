/** The batch being written. Its rows are the records' own arrays, so a change before it is sealed is free. */
import { type Batch, PROTOCOL } from '../../trace/wire/protocol.ts';
import { now, origin } from './clock.ts';
import { describeContext } from './context.ts';
import type { Delivery } from './delivery.ts';
import type { Publish } from './publish.ts';
import type { Stack } from './stack.ts';
import type { Subscription } from './subscription.ts';

type Tables = Pick<Batch, 'frames' | 'stacks' | 'buses' | 'subscriptions' | 'publishes' | 'deliveries'>;

const emptyTables = (): Tables => ({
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

/** Adds a record's row, unless this batch has it. What the row mentions must be added first. */
function add<Row>(record: { readonly row: Row; batch: number }, table: Row[], size: number): void {
  if (record.batch === batch) return;
  table.push(record.row);
  record.batch = batch;
  counts.size += size;
}

function draftStack(stack: Stack | undefined): void {
  if (!stack?.id || stack.batch === batch) return;
  for (const frame of stack.frames) add(frame, tables.frames, 200);
  tables.stacks.push([stack.id, ...stack.frames.map((frame) => frame.row[0])]);
  stack.batch = batch;
  counts.size += 50;
}

function draftBusAndStack({ bus, stack }: Subscription | Publish): void {
  draftStack(bus.stack);
  draftStack(stack);
  add(bus, tables.buses, 40);
}

export function draftSubscription(subscription: Subscription): void {
  if (subscription.batch === batch) return;
  draftBusAndStack(subscription);
  add(subscription, tables.subscriptions, 70);
}

export function draftPublish(publish: Publish): void {
  if (publish.batch === batch) return;
  draftBusAndStack(publish);
  add(publish, tables.publishes, publish.size + 60);
}

export function draftDelivery(delivery: Delivery): void {
  draftStack(delivery.errorStack);
  counts.size += delivery.row[8]?.[1].length ?? 0;
  draftSubscription(delivery.subscription);
  add(delivery, tables.deliveries, 30);
}

/** Writes the draft out and starts the next. */
export function takeDraft(seq: number, live?: number[]): string {
  const taken = tables;
  tables = emptyTables();
  batch++;
  counts.size = 0;
  return withoutToJson({
    protocol: PROTOCOL,
    source: SOURCE,
    seq,
    context: describeContext(),
    origin: origin(),
    now: now(),
    total: counts.total,
    cleared: counts.cleared,
    ...taken,
    live,
  });
}

/** Some old libraries put a `toJSON` on `Array.prototype`, which would rewrite every row. */
function withoutToJson(value: Batch): string {
  return 'toJSON' in []
    ? JSON.stringify(value, function (this: Record<string, unknown>, key) {
        return this[key];
      })
    : JSON.stringify(value);
}
