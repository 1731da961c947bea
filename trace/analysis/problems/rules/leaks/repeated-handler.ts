/** Subscribing inside a handler that is called repeatedly, where no call has a row or a connection of its own to serve. */
import type { DeliveryRecord, SubscriptionRecord } from '../../../../store/records.ts';
import { append } from '../../append.ts';
import { microseconds } from '../../channels.ts';
import type { TraceIndex } from '../../trace-index.ts';
import { type Copies, groupsBy, type Leak, subscribedTimes } from './copies.ts';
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
  return name === 'connect' && occasions.callsAround(subscription).some(passesSocket);
}

export function repeatedHandler(fromLine: Copies, trace: TraceIndex, occasions: Occasions): Leak | undefined {
  // Before the horizon, those that were released may be forgotten.
  const nameOf = (each: SubscriptionRecord) =>
    microseconds(each.subscribedAt) >= trace.horizon ? occasions.of(each)?.name : undefined;
  for (const copies of groupsBy(fromLine, nameOf)) {
    if (new Set(copies.map((each) => occasions.of(each)!.serial)).size < 2) continue;
    const leak = isPerConnection(copies.at(-1)!, occasions)
      ? outlivedConnections(copies, occasions)
      : subscribedOnEachCall(copies, trace, occasions);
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

function subscribedOnEachCall(
  copies: Copies,
  { reached, thinnedCalls }: TraceIndex,
  occasions: Occasions,
): Leak | undefined {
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

  const callsByHandler = new Map<SubscriptionRecord, DeliveryRecord[]>();
  for (const copy of copies) {
    for (const call of occasions.callsAround(copy)) append(callsByHandler, call.subscription, call);
  }
  // Two widgets may each have a handler of their own, which was called once.
  const calls = [...callsByHandler.values()].find((each) => new Set(each).size > 1);
  if (!calls && (callsByHandler.size > 1 || !isRecurring)) return undefined;
  const handler = calls?.[0]!.subscription;
  if (handler && saysAdding(handler.bus.type.name)) return undefined;
  const bringsAnotherObject = calls?.some(
    (call) => hasObject(call) && call.publish.payload !== calls[0]!.publish.payload,
  );
  if (bringsAnotherObject && !isRecurring) return undefined;
  return {
    copies,
    predicate: `${subscribedTimes(copies)}, because it subscribes again on each ${name}.`,
    remedy: 'Subscribe once, outside that handler, or end the earlier subscription first.',
    callers: [handler?.stack.site],
  };
}
