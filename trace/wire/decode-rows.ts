/**
 * The only reader of the positions, flag bits and state numbers in a batch's rows. Each row is checked as it is
 * turned into a record, by hand, since tens of thousands arrive in a second. Ids stay the source's own. Times become
 * milliseconds, and instants count from the Unix epoch.
 */
import type { Schedule } from '../format.ts';
import { BUS, PUBLISH, SUBSCRIPTION, THINNED_RUN } from '../schema/trace-schema.ts';
import type { GeneratedFrame } from '../source/resolution.ts';
import { BatchError } from './batch-error.ts';
import {
  anyValue,
  cellsOf,
  count,
  extrasOf,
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
import * as wire from './protocol.ts';

/** Its id included. */
const MAX_STACK_CELLS = 500;

export type DecodedTables = ReturnType<typeof decodeTables>;
export type DecodedSubscription = ReturnType<typeof decodeSubscription>;
export type DecodedPublish = ReturnType<typeof decodePublish>;
export type DecodedDelivery = ReturnType<typeof decodeDelivery>;
export type DecodedRun = ReturnType<typeof decodeRun>;
export type DecodedCause = NonNullable<ReturnType<typeof decodeCause>>;

/** The ids that one table of a batch defines, and readers for the cells that refer to them. */
class Ids {
  readonly #ids = new Set<number>();
  readonly #what: string;

  constructor(what: string) {
    this.#what = what;
  }

  define(cell: unknown): number {
    this.#ids.add(count(cell));
    return cell as number;
  }

  required(cell: unknown): number {
    if (this.#ids.has(count(cell))) return cell as number;
    throw new BatchError(`it refers to a ${this.#what} that it does not define`);
  }

  optional(cell: unknown): number | undefined {
    return cell === wire.NO_ID ? undefined : this.required(cell);
  }
}

/** What a row is read against: the batch's origin, and the tables before its own. */
type Scope = { origin: number } & Record<
  'frames' | 'stacks' | 'buses' | 'subscriptions' | 'interactions',
  Ids
>;

/** Throws a `BatchError` for the first malformed table, or reference to nothing. `origin` is the batch's. */
export function decodeTables(batch: Readonly<Record<string, unknown>>, origin: number) {
  const scope: Scope = {
    origin,
    frames: new Ids('frame'),
    stacks: new Ids('stack'),
    buses: new Ids('bus'),
    subscriptions: new Ids('subscription'),
    interactions: new Ids('user interaction'),
  };
  function table<T>(name: keyof wire.Batch, decodeRow: (row: unknown, scope: Scope) => T): T[] {
    try {
      return cellsOf<unknown[]>(batch[name]).map((row) => decodeRow(row, scope));
    } catch (error) {
      if (error instanceof MalformedCell) throw new BatchError(`its "${name}" is malformed`);
      throw error;
    }
  }
  const optionalTable: typeof table = (name, decodeRow) =>
    batch[name] === undefined ? [] : table(name, decodeRow);
  // Each table comes after those that it refers to.
  return {
    frames: table('frames', decodeFrame),
    stacks: table('stacks', decodeStack),
    buses: table('buses', decodeBus),
    subscriptions: table('subscriptions', decodeSubscription),
    interactions: optionalTable('interactions', decodeInteraction),
    publishes: table('publishes', decodePublish),
    deliveries: table('deliveries', decodeDelivery),
    thinned: optionalTable('thinned', decodeRun),
    failedUnsubscribes: optionalTable('failedUnsubscribes', decodeFailure),
    messages: optionalTable('messages', decodeMessage),
    live: batch.live === undefined ? undefined : table('live', count),
  };
}

/** A frame is a line of stack text, or the fields themselves where the engine gives them. */
function decodeFrame(row: unknown, { frames }: Scope): { id: number; frame: string | GeneratedFrame } {
  const cells = cellsOf<wire.WireFrame>(row);
  const id = frames.define(cells[0]);
  if (cells.length === 2) return { id, frame: text(cells[1]) };
  if (cells.length === 3) {
    const [, name, code] = cells;
    return { id, frame: { name: label(name), code: label(code), url: '', line: 0, column: 0 } };
  }
  const [, name, url, line, column, hashCell, hostTextCell] = cells;
  const hash = optionalText(hashCell);
  const hostText = optionalText(hostTextCell);
  const position = { name: text(name), url: text(url), line: count(line), column: count(column) };
  return { id, frame: { ...position, ...(hash && { hash }), ...(hostText && { hostText }) } };
}

function decodeStack(row: unknown, { stacks, frames }: Scope) {
  const cells = cellsOf<wire.WireStack>(row);
  if (cells.length > MAX_STACK_CELLS) throw new MalformedCell();
  const [id, ...frameIds] = cells;
  // Other rows write 0 for no stack, so no stack may have that id.
  if (id === 0) throw new MalformedCell();
  return { id: stacks.define(id), frameIds: frameIds.map((frame) => frames.required(frame)) };
}

function decodeBus(row: unknown, { buses, stacks }: Scope) {
  const [id, name, stack, nth, extras] = cellsOf<wire.WireBus>(row);
  return {
    id: buses.define(id),
    name: label(name),
    classStackId: stacks.optional(stack),
    nth: count(nth),
    extras: extrasOf(BUS, extras),
  };
}

function decodeSubscription(row: unknown, { origin, subscriptions, buses, stacks }: Scope) {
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
    extras,
  ] = cellsOf<wire.WireSubscription>(row);
  const flags = count(flagsCell);
  const end = optionalMilliseconds(unsubscribedAt);
  return {
    id: subscriptions.define(id),
    busId: buses.required(bus),
    event: label(event),
    name: label(name),
    stackId: stacks.optional(stack),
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
      stackId: stacks.optional(endStack),
    })),
    extras: extrasOf(SUBSCRIPTION, extras),
  };
}

function decodeFailure(row: unknown, { origin, buses, stacks, subscriptions }: Scope) {
  const [bus, event, time, stack, name, handler, lookAlike] = cellsOf<wire.WireFailedUnsubscribe>(row);
  return {
    busId: buses.required(bus),
    event: label(event),
    time: origin + milliseconds(time),
    stackId: stacks.optional(stack),
    name: name === '' ? undefined : label(name),
    handlerId: optionalCount(handler),
    lookAlike: optionalPair(lookAlike, (subscription, likeness) => ({
      subscriptionId: subscriptions.required(subscription),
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

function decodeUnreached(pair: unknown, subscriptions: Ids) {
  const [subscription, lacks] = cellsOf<[unknown, unknown]>(pair);
  return {
    subscriptionId: subscriptions.required(subscription),
    lacks: word(['bubbles', 'composed', 'both'] as const, lacks),
  };
}

function decodeCause(publish: unknown, delivery: unknown) {
  const publishId = optionalCount(publish);
  const deliveryIndex = count(delivery);
  return publishId === undefined ? undefined : { publishId, deliveryIndex };
}

function decodeMessage(row: unknown, { origin, interactions }: Scope) {
  const [key, time, causePublish, causeDelivery, interaction, after] = cellsOf<wire.WireMessage>(row);
  return {
    key: messageKey(key),
    time: origin + milliseconds(time),
    cause: decodeCause(causePublish, causeDelivery),
    interactionId: interactions.optional(interaction),
    after: after === null ? undefined : messageKey(after),
  };
}

function decodePublish(row: unknown, { origin, buses, stacks, subscriptions, interactions }: Scope) {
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
    extras,
  ] = cellsOf<wire.WirePublish>(row);
  return {
    id: count(id),
    busId: buses.required(bus),
    event: label(event),
    time: origin + milliseconds(time),
    stackId: stacks.optional(stack),
    payload: anyValue(payload),
    cause: decodeCause(causePublish, causeDelivery),
    isInherited: hasFlag(count(flags), wire.FLAG_INHERITED),
    message: message === null ? undefined : messageKey(message),
    duration: optionalMilliseconds(duration),
    untraced: optionalMilliseconds(untraced),
    droppedDeliveries: count(dropped),
    interactionId: interactions.optional(interaction),
    copiedLate: hasFlag(count(flags), wire.FLAG_COPIED_LATE),
    unreached:
      unreached === null
        ? undefined
        : cellsOf<unknown[]>(unreached).map((pair) => decodeUnreached(pair, subscriptions)),
    extras: extrasOf(PUBLISH, extras),
  };
}

function decodeInteraction(row: unknown, { origin, interactions }: Scope) {
  const [id, type, target, time, libraryTime = null] = cellsOf<wire.WireInteraction>(row);
  return {
    id: interactions.define(id),
    type: label(type),
    target: label(target),
    time: origin + milliseconds(time),
    libraryTime: libraryTime === null ? undefined : milliseconds(libraryTime),
  };
}

function decodeRun(row: unknown, { origin, buses, subscriptions }: Scope) {
  const [bus, event, start, end, publishes, unheard, flags, calls, extras] =
    cellsOf<wire.WireThinnedRun>(row);
  const run = {
    busId: buses.required(bus),
    event: label(event),
    start: origin + milliseconds(start),
    // The page may move its origin when the wall clock is set back.
    end: origin + Math.max(milliseconds(start), milliseconds(end)),
    count: count(publishes),
    unheard: count(unheard),
    severalBuses: hasFlag(count(flags), wire.FLAG_SEVERAL_BUSES),
    blind: hasFlag(count(flags), wire.FLAG_BLIND),
    calls: cellsOf<unknown[]>(calls)
      .map((each) => decodeCalls(each, subscriptions))
      .filter((each) => each.count > 0),
    ...extrasOf(THINNED_RUN, extras),
  };
  if (run.unheard > run.count) throw new MalformedCell();
  return run;
}

function decodeCalls(row: unknown, subscriptions: Ids) {
  const [subscription, calls, duration, selfTime] = cellsOf<wire.WireThinnedCalls>(row);
  return {
    subscriptionId: subscriptions.required(subscription),
    count: count(calls),
    duration: optionalMilliseconds(duration) ?? 0,
    selfTime: optionalMilliseconds(selfTime) ?? 0,
  };
}

function decodeDelivery(row: unknown, { subscriptions, stacks }: Scope) {
  const [publish, index, subscription, state, wait, duration, selfTime, settledAfter, error] =
    cellsOf<wire.WireDelivery>(row);
  return {
    publishId: count(publish),
    index: count(index),
    subscriptionId: subscriptions.required(subscription),
    state: oneOf(wire.STATES, state),
    wait: optionalMilliseconds(wait),
    duration: optionalMilliseconds(duration),
    selfTime: optionalMilliseconds(selfTime),
    settledAfter: optionalMilliseconds(settledAfter),
    error: error === undefined ? undefined : decodeError(error, stacks),
  };
}

function decodeError(row: unknown, stacks: Ids) {
  const [name, message, stack] = cellsOf<wire.WireError>(row);
  return { name: text(name), message: text(message), stackId: stacks.optional(stack) };
}
