/** Subscribing inside a handler that runs repeatedly, where no run has a row or a connection of its own to serve. */
import type { DeliveryRecord, SubscriptionRecord } from '../../../../store/records.ts';
import { type Channels, microseconds } from '../../channels.ts';
import { append, type Copies, groupsBy, type Leak, subscribedTimes } from './copies.ts';
import type { Occasions } from './occasions.ts';
import {
  beginsObject,
  isForNewRow,
  ownFrames,
  saysAdding,
  saysOneOfMany,
  saysRecurring,
} from './telling-names.ts';

const PER_CONNECTION = /^(?:(?:secure)?connection|request|upgrade|stream|session)$/i;

const hasObject = ({ publish }: DeliveryRecord): boolean =>
  /^[[{](?!"\$type":"undefined")/.test(publish.payload);

export function isPerConnection(subscription: SubscriptionRecord, occasions: Occasions): boolean {
  const name = occasions.of(subscription)?.name ?? '';
  if (PER_CONNECTION.test(name)) return true;
  // A socket.io server has `connect` too, and passes the socket.
  const passesSocket = ({ publish }: DeliveryRecord) => publish.payload.includes('"class":"Socket"');
  return name === 'connect' && occasions.runsAround(subscription).some(passesSocket);
}

export function* repeatedHandler(
  fromLine: Copies,
  channels: Channels,
  occasions: Occasions,
): Generator<void, Leak | undefined> {
  yield* occasions.build();
  // Before the horizon, those that were released may be forgotten.
  const nameOf = (each: SubscriptionRecord) =>
    microseconds(each.subscribedAt) >= channels.horizon ? occasions.of(each)?.name : undefined;
  for (const copies of yield* groupsBy(fromLine, nameOf)) {
    if (new Set(copies.map((each) => occasions.of(each)!.serial)).size < 2) continue;
    const leak = isPerConnection(copies.at(-1)!, occasions)
      ? outlivedConnections(copies, occasions)
      : yield* subscribedOnEachRun(copies, channels, occasions);
    if (leak) return leak;
  }
  return undefined;
}

function outlivedConnections(copies: Copies, occasions: Occasions): Leak | undefined {
  if (!copies.some((each) => occasions.connectionOf(each) === 'closed')) return undefined;
  return {
    copies,
    predicate: `${subscribedTimes(copies)}, once for each ${occasions.of(copies[0]!)!.name}, and stays after that has closed.`,
    remedy: 'Unsubscribe when the connection or the response closes.',
  };
}

function* subscribedOnEachRun(
  copies: Copies,
  { reached, thinnedCalls }: Channels,
  occasions: Occasions,
): Generator<void, Leak | undefined> {
  const last = copies.at(-1)!;
  const { name } = occasions.of(last)!;
  const isRecurring = saysRecurring(name);
  // The outermost frame is the handler itself, whatever it is named after.
  const servesNewObject = ownFrames(last).slice(0, -1).some(beginsObject);
  if (servesNewObject || isForNewRow(last) || saysAdding(name) || (!isRecurring && saysOneOfMany(name)))
    return undefined;
  if (new Set(copies.map(({ owner }) => owner)).size > 1) return undefined;
  // Until one has been called and stayed, each may be a `once` that waits for its own answer.
  if (!isRecurring && !copies.some((each) => reached.has(each) || thinnedCalls.has(each))) return undefined;

  const runsByHandler = new Map<SubscriptionRecord, DeliveryRecord[]>();
  for (const copy of copies) {
    yield;
    for (const run of occasions.runsAround(copy)) append(runsByHandler, run.subscription, run);
  }
  // Two widgets may each have a handler of their own, which ran once.
  const runs = [...runsByHandler.values()].find((each) => new Set(each).size > 1);
  if (!runs && (runsByHandler.size > 1 || !isRecurring)) return undefined;
  const handler = runs?.[0]!.subscription;
  if (handler && saysAdding(handler.bus.type.name)) return undefined;
  const bringsAnotherObject = runs?.some(
    (run) => hasObject(run) && run.publish.payload !== runs[0]!.publish.payload,
  );
  if (bringsAnotherObject && !isRecurring) return undefined;
  return {
    copies,
    predicate: `${subscribedTimes(copies)}, because it subscribes again on each ${name}.`,
    remedy: 'Subscribe once, outside that handler, or end the earlier subscription first.',
    callers: [handler?.stack.site],
  };
}
