/**
 * The only reader of the positions, flag bits and state numbers in a batch's rows. Each row is checked as it is
 * turned into a record, by hand, since tens of thousands arrive in a second.
 */
import type { Schedule } from '../format.ts';
import { BatchError } from './batch-error.ts';
import {
  anyValue,
  cellsOf,
  count,
  MalformedCell,
  messageKey,
  milliseconds,
  oneOf,
  optionalCount,
  optionalMilliseconds,
  optionalPair,
  optionalText,
  label,
  text,
  word,
} from './cells.ts';
import type {
  DecodedBus,
  DecodedCalls,
  DecodedCause,
  DecodedDelivery,
  DecodedError,
  DecodedFailure,
  DecodedFrame,
  DecodedInteraction,
  DecodedMessage,
  DecodedPublish,
  DecodedRun,
  DecodedStack,
  DecodedSubscription,
  DecodedTables,
} from './decoded-records.ts';
import * as wire from './protocol.ts';

/** Its id included. */
const MAX_STACK_CELLS = 500;

type UncheckedBatch = Readonly<Record<string, unknown>>;

/** Throws a `BatchError` that names the first malformed table. `origin` is the batch's. */
export function decodeTables(batch: UncheckedBatch, origin: number): DecodedTables {
  return {
    frames: table(batch, 'frames', decodeFrame),
    stacks: table(batch, 'stacks', decodeStack),
    buses: table(batch, 'buses', decodeBus),
    subscriptions: table(batch, 'subscriptions', (row) => decodeSubscription(row, origin)),
    publishes: table(batch, 'publishes', (row) => decodePublish(row, origin)),
    deliveries: table(batch, 'deliveries', decodeDelivery),
    thinned: optionalTable(batch, 'thinned', (row) => decodeRun(row, origin)) ?? [],
    interactions: optionalTable(batch, 'interactions', (row) => decodeInteraction(row, origin)) ?? [],
    failedUnsubscribes: optionalTable(batch, 'failedUnsubscribes', (row) => decodeFailure(row, origin)) ?? [],
    messages: optionalTable(batch, 'messages', (row) => decodeMessage(row, origin)) ?? [],
    live: optionalTable(batch, 'live', count),
  };
}

function table<T>(batch: UncheckedBatch, name: keyof wire.Batch, decodeRow: (row: unknown) => T): T[] {
  try {
    return cellsOf<unknown[]>(batch[name]).map((row) => decodeRow(row));
  } catch (error) {
    if (error instanceof MalformedCell) throw new BatchError(`its "${name}" is malformed`);
    throw error;
  }
}

function optionalTable<T>(
  batch: UncheckedBatch,
  name: keyof wire.Batch,
  decodeRow: (row: unknown) => T,
): T[] | undefined {
  return batch[name] === undefined ? undefined : table(batch, name, decodeRow);
}

function decodeFrame(row: unknown): DecodedFrame {
  const cells = cellsOf<wire.WireFrame>(row);
  if (cells.length === 2) {
    const [id, line] = cells;
    return { id: count(id), kind: 'text', text: text(line) };
  }
  if (cells.length === 3) {
    const [id, name, code] = cells;
    const frame = { name: label(name), code: label(code), url: '', line: 0, column: 0 };
    return { id: count(id), kind: 'parsed', frame };
  }
  const [id, name, url, line, column, hashCell, hostTextCell] = cells;
  const hash = optionalText(hashCell);
  const hostText = optionalText(hostTextCell);
  return {
    id: count(id),
    kind: 'parsed',
    frame: {
      name: text(name),
      url: text(url),
      line: count(line),
      column: count(column),
      ...(hash !== undefined && { hash }),
      ...(hostText !== undefined && { hostText }),
    },
  };
}

function decodeStack(row: unknown): DecodedStack {
  const cells = cellsOf<wire.WireStack>(row);
  if (cells.length > MAX_STACK_CELLS) throw new MalformedCell();
  const [id, ...frames] = cells;
  // Other rows write 0 for no stack, so no stack may have that id.
  if (id === 0) throw new MalformedCell();
  return { id: count(id), frameIds: frames.map(count) };
}

function decodeBus(row: unknown): DecodedBus {
  const [id, name, classStack, nthCell] = cellsOf<wire.WireBus>(row);
  const nth = optionalCount(nthCell);
  return {
    id: count(id),
    name: label(name),
    kind: nth === undefined ? 'emitter' : 'event',
    classStackId: optionalCount(classStack),
    nth,
  };
}

function decodeSubscription(row: unknown, origin: number): DecodedSubscription {
  const [
    id,
    bus,
    event,
    name,
    stack,
    flagsCell,
    handler,
    subscribedAt,
    unsubscribedAt,
    owner = 0,
    occasion,
    ending,
  ] = cellsOf<wire.WireSubscription>(row);
  const flags = count(flagsCell);
  const end = optionalMilliseconds(unsubscribedAt);
  return {
    id: count(id),
    busId: count(bus),
    event: label(event),
    name: label(name),
    stackId: optionalCount(stack),
    schedule: scheduleOf(flags),
    named: hasFlag(flags, wire.FLAG_NAMED),
    wildcard: hasFlag(flags, wire.FLAG_WILDCARD),
    adopted: hasFlag(flags, wire.FLAG_ADOPTED),
    stackAssumed: hasFlag(flags, wire.FLAG_STACK_ASSUMED),
    handlerId: optionalCount(handler),
    subscribedAt: origin + milliseconds(subscribedAt),
    unsubscribedAt: end === undefined ? undefined : origin + end,
    ownerId: optionalCount(owner),
    occasion: optionalPair(occasion, (serial, during) => ({ serial: count(serial), name: label(during) })),
    ending: optionalPair(ending, (by, endStack) => ({
      by: word(['listener', 'event', 'bus'] as const, by),
      stackId: optionalCount(endStack),
    })),
  };
}

function decodeFailure(row: unknown, origin: number): DecodedFailure {
  const [bus, event, time, stack, name, handler, lookAlike] = cellsOf<wire.WireFailedUnsubscribe>(row);
  return {
    busId: count(bus),
    event: label(event),
    time: origin + milliseconds(time),
    stackId: optionalCount(stack),
    name: name === '' ? undefined : label(name),
    handlerId: optionalCount(handler),
    lookAlike: optionalPair(lookAlike, (subscription, likeness) => ({
      subscriptionId: count(subscription),
      likeness: word(['function', 'name', 'text'] as const, likeness),
    })),
  };
}

const hasFlag = (flags: number, flag: number): boolean => (flags & flag) !== 0;

function scheduleOf(flags: number): Schedule {
  if (hasFlag(flags, wire.FLAG_UI)) return 'ui';
  if (hasFlag(flags, wire.FLAG_BACKGROUND)) return 'background';
  return 'sync';
}

function decodeUnreached(pair: unknown) {
  const [subscription, lacks] = cellsOf<[unknown, unknown]>(pair);
  return {
    subscriptionId: count(subscription),
    lacks: word(['bubbles', 'composed', 'both'] as const, lacks),
  };
}

function decodeCause(publish: unknown, delivery: unknown): DecodedCause | undefined {
  const publishId = optionalCount(publish);
  const deliveryIndex = count(delivery);
  return publishId === undefined ? undefined : { publishId, deliveryIndex };
}

function decodeMessage(row: unknown, origin: number): DecodedMessage {
  const [key, time, causePublish, causeDelivery, interaction, after] = cellsOf<wire.WireMessage>(row);
  return {
    key: messageKey(key),
    time: origin + milliseconds(time),
    cause: decodeCause(causePublish, causeDelivery),
    interactionId: optionalCount(interaction),
    after: after === null ? undefined : messageKey(after),
  };
}

function decodePublish(row: unknown, origin: number): DecodedPublish {
  const [
    id,
    bus,
    event,
    time,
    stack,
    payload,
    causePublish,
    causeDelivery,
    duration,
    untraced,
    dropped,
    flags = 0,
    interaction = 0,
    unreached = null,
    message = null,
  ] = cellsOf<wire.WirePublish>(row);
  return {
    id: count(id),
    busId: count(bus),
    event: label(event),
    time: origin + milliseconds(time),
    stackId: optionalCount(stack),
    payload: anyValue(payload),
    cause: decodeCause(causePublish, causeDelivery),
    isInherited: hasFlag(count(flags), wire.FLAG_INHERITED),
    message: message === null ? undefined : messageKey(message),
    duration: optionalMilliseconds(duration),
    untraced: optionalMilliseconds(untraced),
    droppedDeliveries: count(dropped),
    interactionId: optionalCount(interaction),
    copiedLate: hasFlag(count(flags), wire.FLAG_COPIED_LATE),
    unreached: unreached === null ? undefined : cellsOf<unknown[]>(unreached).map(decodeUnreached),
  };
}

/** Its stack is left unread: it is that of another publish, and says nothing sure of these. */
function decodeInteraction(row: unknown, origin: number): DecodedInteraction {
  const [id, type, target, time] = cellsOf<wire.WireInteraction>(row);
  return { id: count(id), type: label(type), target: label(target), time: origin + milliseconds(time) };
}

function decodeRun(row: unknown, origin: number): DecodedRun {
  const [bus, event, start, end, publishes, unheard, flags, calls] = cellsOf<wire.WireThinnedRun>(row);
  const run = {
    busId: count(bus),
    event: label(event),
    start: origin + milliseconds(start),
    // The page may move its origin when the wall clock is set back.
    end: origin + Math.max(milliseconds(start), milliseconds(end)),
    count: count(publishes),
    unheard: count(unheard),
    severalBuses: hasFlag(count(flags), wire.FLAG_SEVERAL_BUSES),
    blind: hasFlag(count(flags), wire.FLAG_BLIND),
    calls: cellsOf<unknown[]>(calls)
      .map(decodeCalls)
      .filter((each) => each.count > 0),
  };
  if (run.unheard > run.count) throw new MalformedCell();
  return run;
}

function decodeCalls(row: unknown): DecodedCalls {
  const [subscription, calls, duration, selfTime] = cellsOf<wire.WireThinnedCalls>(row);
  return {
    subscriptionId: count(subscription),
    count: count(calls),
    duration: optionalMilliseconds(duration) ?? 0,
    selfTime: optionalMilliseconds(selfTime) ?? 0,
  };
}

function decodeDelivery(row: unknown): DecodedDelivery {
  const [publish, index, subscription, state, wait, duration, selfTime, settledAfter, error] =
    cellsOf<wire.WireDelivery>(row);
  return {
    publishId: count(publish),
    index: count(index),
    subscriptionId: count(subscription),
    state: oneOf(wire.STATES, state),
    wait: optionalMilliseconds(wait),
    duration: optionalMilliseconds(duration),
    selfTime: optionalMilliseconds(selfTime),
    settledAfter: optionalMilliseconds(settledAfter),
    error: error === undefined ? undefined : decodeError(error),
  };
}

function decodeError(row: unknown): DecodedError {
  const [name, message, stack] = cellsOf<wire.WireError>(row);
  return { name: text(name), message: text(message), stackId: optionalCount(stack) };
}
