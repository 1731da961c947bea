/** The one place that writes wire rows. `trace/wire/decode-rows.ts` is the one that reads them. */
import type { Lack } from '../../../trace/format.ts';
import * as wire from '../../../trace/wire/protocol.ts';
import type {
  Bus,
  Delivery,
  FailedUnsubscribe,
  Frame,
  Interaction,
  Kept,
  Publish,
  SentMessage,
  Stack,
  Subscription,
  ThinnedRun,
} from '../records.ts';

export interface Tables {
  readonly frames: Frame[];
  readonly stacks: Stack[];
  readonly buses: Bus[];
  readonly subscriptions: Subscription[];
  readonly publishes: Publish[];
  readonly deliveries: Delivery[];
  readonly thinned: ThinnedRun[];
  readonly interactions: Interaction[];
  readonly failedUnsubscribes: FailedUnsubscribe[];
  readonly messages: SentMessage[];
}

export type BatchHeader = Omit<wire.Batch, keyof Tables | 'live'>;

export const emptyTables = (): Tables => ({
  frames: [],
  stacks: [],
  buses: [],
  subscriptions: [],
  publishes: [],
  deliveries: [],
  thinned: [],
  interactions: [],
  failedUnsubscribes: [],
  messages: [],
});

/** The header comes first, so that it can be read without the rest. */
export function encodeBatch(header: BatchHeader, tables: Tables, live?: number[]): string {
  return stringify({
    ...header,
    frames: tables.frames.map(frameRow),
    stacks: tables.stacks.map(stackRow),
    buses: tables.buses.map(busRow),
    subscriptions: tables.subscriptions.map(subscriptionRow),
    publishes: tables.publishes.map(publishRow),
    deliveries: tables.deliveries.map(deliveryRow),
    thinned: rowsIfAny(tables.thinned, runRow),
    interactions: rowsIfAny(tables.interactions, interactionRow),
    failedUnsubscribes: rowsIfAny(tables.failedUnsubscribes, failureRow),
    messages: rowsIfAny(tables.messages, messageRow),
    live,
  });
}

/** The tables are nearly all of a batch, so a worker's owner is spared parsing them. */
export function headerOf(batch: string): BatchHeader {
  const end = batch.indexOf(',"frames":');
  return JSON.parse(end < 0 ? batch : `${batch.slice(0, end)}}`) as BatchHeader;
}

/** A reader then counts their publishes as dropped. */
export function withoutLibraryRuns(text: string): string {
  const batch = JSON.parse(text) as wire.Batch;
  batch.thinned = batch.thinned?.filter((row) => !row[8]?.library);
  return stringify(batch);
}

const rowsIfAny = <Record, Row>(
  records: readonly Record[],
  toRow: (record: Record) => Row,
): Row[] | undefined => (records.length > 0 ? records.map(toRow) : undefined);

const idOf = (record: { id: number } | undefined): number => record?.id ?? wire.NO_ID;

function frameRow({ id, place }: Frame): wire.WireFrame {
  if (typeof place === 'string') return [id, place];
  if (place.code !== undefined) return [id, place.name, place.code];
  return [id, place.name, place.url, place.line, place.column, place.scriptHash ?? '', place.hostText ?? ''];
}

const stackRow = ({ id, frames }: Stack): wire.WireStack => [id, ...frames.map((frame) => frame.id)];

const busRow = ({ id, name, stack, nth, extras }: Bus): wire.WireBus => [
  id,
  name,
  idOf(stack),
  nth ?? 0,
  extras,
];

const flagsOf = ({ schedule, named, wildcard, adopted, stackAssumed }: Subscription): number =>
  (schedule === 'ui' ? wire.FLAG_UI : 0) |
  (schedule === 'background' ? wire.FLAG_BACKGROUND : 0) |
  (named ? wire.FLAG_NAMED : 0) |
  (wildcard ? wire.FLAG_WILDCARD : 0) |
  (adopted ? wire.FLAG_ADOPTED : 0) |
  (stackAssumed ? wire.FLAG_STACK_ASSUMED : 0);

const subscriptionRow = (subscription: Subscription): wire.WireSubscription => [
  subscription.id,
  subscription.bus.id,
  subscription.event,
  subscription.name ?? '',
  idOf(subscription.stack),
  flagsOf(subscription),
  subscription.handler,
  subscription.subscribedAt,
  subscription.unsubscribedAt ?? wire.NO_TIME,
  subscription.owner ?? wire.NO_ID,
  subscription.occasion ? [subscription.occasion.id, subscription.occasion.name] : null,
  subscription.ending ? [subscription.ending.by, idOf(subscription.ending.stack)] : null,
  subscription.extras,
];

const failureRow = (failure: FailedUnsubscribe): wire.WireFailedUnsubscribe => [
  failure.bus.id,
  failure.event,
  failure.time,
  idOf(failure.stack),
  failure.name ?? '',
  failure.handler ?? wire.NO_ID,
  failure.lookAlike ? [failure.lookAlike.subscription.id, failure.lookAlike.likeness] : null,
];

/** A draft takes in no publish that is not kept, and no delivery of one. */
const keptPart = (publish: Publish): Kept => publish.fate as Kept;

function publishRow(publish: Publish): wire.WirePublish {
  const { id, payload, cause, copiedLate, isInherited, message } = keptPart(publish);
  const row: wire.WirePublish = [
    id,
    publish.bus.id,
    publish.event,
    publish.time,
    idOf(publish.stack),
    payload.value,
    cause?.publishId ?? wire.NO_ID,
    cause?.deliveryIndex ?? 0,
    publish.duration ?? wire.NO_TIME,
    publish.untraced ?? wire.NO_TIME,
    publish.droppedDeliveries,
  ];
  const flags = (copiedLate ? wire.FLAG_COPIED_LATE : 0) | (isInherited ? wire.FLAG_INHERITED : 0);
  const { interaction, unreached, extras } = publish;
  // Most publishes have none of these. JSON writes null for each that is undefined.
  if (flags || interaction || unreached || message || extras) {
    const pairs = unreached?.map(({ subscription, lacks }): [number, Lack] => [subscription.id, lacks]);
    row.push(flags, idOf(interaction), pairs, message, extras);
  }
  return row;
}

const messageRow = ({ key, time, cause, interaction, message }: SentMessage): wire.WireMessage => [
  key,
  time,
  cause?.publishId ?? wire.NO_ID,
  cause?.deliveryIndex ?? 0,
  idOf(interaction),
  message ?? null,
];

const interactionRow = ({ id, type, target, time, libraryTime }: Interaction): wire.WireInteraction => [
  id,
  type,
  target,
  time,
  libraryTime,
];

const runRow = (run: ThinnedRun): wire.WireThinnedRun => [
  run.bus.id,
  run.event,
  run.start,
  run.end,
  run.count,
  run.unheard,
  (run.severalBuses ? wire.FLAG_SEVERAL_BUSES : 0) | (run.blind ? wire.FLAG_BLIND : 0),
  Array.from(run.calls, ([{ id }, { count, duration, selfTime }]) => [id, count, duration, selfTime]),
  run.extras,
];

function deliveryRow(delivery: Delivery): wire.WireDelivery {
  const row: wire.WireDelivery = [
    keptPart(delivery.publish).id,
    delivery.index,
    delivery.subscription.id,
    wire.STATES.indexOf(delivery.state),
    delivery.wait,
    delivery.duration,
    delivery.selfTime,
    delivery.settledAfter ?? wire.NO_TIME,
  ];
  const { error } = delivery;
  if (error) row.push([error.name, error.message, idOf(error.stack)]);
  return row;
}

/** Some old libraries put a `toJSON` on `Array.prototype`, which would rewrite every row. */
function stringify(batch: wire.Batch): string {
  if (!('toJSON' in [])) return JSON.stringify(batch);
  return JSON.stringify(batch, function (this: Record<string, unknown>, key) {
    return this[key];
  });
}
