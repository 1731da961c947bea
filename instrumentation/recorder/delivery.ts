import * as wire from '../../trace/wire/protocol.ts';
import { describeError } from '../capture/describe-error.ts';
import { ownValue } from '../capture/own-value.ts';
import { now, since } from './clock.ts';
import { draftDelivery, draftPublish } from './draft.ts';
import type { Publish } from './publish.ts';
import { settings } from './settings.ts';
import { internStack, type Stack, textFrames } from './stack.ts';
import { changed } from './stream.ts';
import type { Subscription } from './subscription.ts';

export interface Delivery {
  readonly row: wire.WireDelivery;
  readonly publish: Publish;
  readonly subscription: Subscription;
  errorStack: Stack | undefined;
  /** Time inside it that is not the subscriber's own. */
  excluded: number;
  batch: number;
  onEnd?: (state: number) => void;
}

export type Listener = (...args: never[]) => unknown;

let current: Delivery | undefined;

/** The delivery whose subscriber is running, which is the cause of any publish made now. */
export const running = (): Delivery | undefined => current;

export function excludeSince(time: number): void {
  if (current) current.excluded += since(time);
}

/** Undefined when it cannot be recorded, which the publish counts. */
export function addDelivery(
  publish: Publish,
  subscription: Subscription | undefined,
  state: number,
): Delivery | undefined {
  try {
    if (subscription && publish.deliveries < settings.limits.deliveries) {
      const wait = state === wire.QUEUED ? 0 : since(publish.row[3]);
      const delivery: Delivery = {
        row: [publish.row[0], publish.deliveries, subscription.row[0], state, wait, 0, 0, wire.NO_TIME],
        publish,
        subscription,
        errorStack: undefined,
        excluded: 0,
        batch: 0,
      };
      draftDelivery(delivery);
      publish.deliveries++;
      if (state !== wire.QUEUED) settings.log?.delivery(delivery);
      return delivery;
    }
    publish.row[10]++;
    draftPublish(publish);
  } catch {
    publish.row[10]++;
  }
  return undefined;
}

/**
 * Calls the subscriber, and returns or throws what it does. `awaited` says that the bus handles a returned
 * promise itself; otherwise a promise that settles alike is returned in its place.
 */
export function runDelivery(
  delivery: Delivery | undefined,
  listener: Listener,
  self: unknown,
  args: readonly unknown[],
  awaited?: boolean,
): unknown {
  if (!delivery) return Reflect.apply(listener, self, args);
  const { row, publish } = delivery;
  const outer = current;
  row[3] = wire.RUNNING;
  draftDelivery(delivery);
  const start = now();
  row[4] = Math.max(0, start - publish.row[3]);
  current = delivery;
  let result: unknown;
  let threw = false;
  try {
    result = Reflect.apply(listener, self, args);
  } catch (error) {
    result = error;
    threw = true;
  }
  current = outer;
  try {
    publish.delivered += row[5] = since(start);
    row[6] = Math.max(0, row[5] - delivery.excluded);
    if (threw) failDelivery(delivery, wire.THREW, result);
    else if (isPromise(result)) result = watch(delivery, result, start, awaited);
    else finishDelivery(delivery, wire.OK);
  } catch {
    // The delivery stays in the trace as running.
  }
  if (threw) throw result;
  return result;
}

export function failDelivery(delivery: Delivery | undefined, state: number, error: unknown): void {
  if (!delivery) return;
  const [name, message, stack] = describeError(error, delivery.publish.bus.rules);
  delivery.errorStack = internStack(textFrames(stack, settings.stackDepth));
  delivery.row[8] = [name, message, delivery.errorStack.id];
  finishDelivery(delivery, state);
}

export function finishDelivery(delivery: Delivery, state: number): void {
  delivery.row[3] = state;
  draftDelivery(delivery);
  if (state !== wire.AWAITING) settings.log?.delivery(delivery);
  delivery.onEnd?.(state);
  // Within its publish, the end of that will do.
  if (delivery.publish.row[8] >= 0) changed();
}

/**
 * Only a plain promise, of any realm. Calling `then` on another thenable can start work, as it does for a lazy
 * query, and a promise with methods of its own, such as `cancel`, cannot be replaced.
 */
const isPromise = (value: unknown): value is Promise<unknown> =>
  typeof value === 'object' &&
  !!value &&
  ownValue(Object.getPrototypeOf(value) ?? {}, Symbol.toStringTag) === 'Promise' &&
  !Object.keys(value).length;

const standIns = new WeakMap<Promise<unknown>, Promise<unknown>>();

/** Watching a promise marks it as handled, so one stand-in rejects in its place, however often it is returned. */
function watch(delivery: Delivery, promise: Promise<unknown>, start: number, awaited?: boolean): unknown {
  if (!awaited && !standIns.has(promise)) standIns.set(promise, promise.then());
  const settle = (state: number) => (outcome: unknown) => {
    delivery.row[7] = since(start);
    if (state === wire.OK) finishDelivery(delivery, state);
    else failDelivery(delivery, state, outcome);
  };
  promise.then(settle(wire.OK), settle(wire.REJECTED)).catch(() => {});
  finishDelivery(delivery, wire.AWAITING);
  return awaited ? promise : standIns.get(promise);
}
