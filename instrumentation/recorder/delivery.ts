import type { DeliveryState } from '../../trace/wire/protocol.ts';
import { describeError } from '../capture/describe-error.ts';
import { now, since } from './clock.ts';
import { isUnderWay } from './keep-publish.ts';
import { showOnTrack } from './performance-track.ts';
import { isPlainPromise, standInFor } from './promises.ts';
import { recorder } from './recorder.ts';
import type { Delivery, Publish, Subscription } from './records.ts';
import { rethrow } from './rethrow.ts';
import { textFrames } from './stacks/raw-frames.ts';
import { decideAfter } from './thinning/decide.ts';

export type Listener = (...args: never[]) => unknown;

/** Undefined when it cannot be recorded, which the publish counts. */
export function addDelivery(
  publish: Publish,
  subscription: Subscription | undefined,
  state: 'queued' | 'filtered' | 'skipped',
): Delivery | undefined {
  const { draft, settings } = recorder;
  try {
    if (subscription && publish.deliveryCount < settings.limits.deliveries) {
      const delivery: Delivery = {
        publish,
        index: publish.deliveryCount,
        subscription,
        state,
        wait: state === 'queued' ? 0 : recorder.clock.since(publish.time),
        duration: 0,
        selfTime: 0,
        excluded: 0,
        settledAfter: undefined,
        error: undefined,
        occasion: undefined,
        onEnd: undefined,
        draftedIn: undefined,
      };
      draft.addDelivery(delivery);
      publish.deliveryCount++;
      if (publish.fate?.state === 'undecided') publish.fate.deliveries.push(delivery);
      if (state !== 'queued') {
        log(delivery);
        publish.watcher?.deliveryEnded(delivery);
      }
      return delivery;
    }
    draft.addPublish(publish);
  } catch {
    // Counted below, like one beyond the limit.
  }
  publish.droppedDeliveries++;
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
  awaited = false,
): unknown {
  if (!delivery) return Reflect.apply(listener, self, args);
  const { publish } = delivery;
  const { clock, running: outer, unsubscribing } = recorder;
  let outerDepth, leave, realStart, start;
  try {
    delivery.state = 'running';
    recorder.draft.addDelivery(delivery);
    outerDepth = clock.enter();
    realStart = now();
    start = clock.at(realStart);
    leave = recorder.enterDelivery?.(delivery);
  } catch {
    return Reflect.apply(listener, self, args);
  }
  delivery.wait = Math.max(0, start - publish.time);
  recorder.running = delivery;
  recorder.unsubscribing = undefined;
  let result: unknown;
  let threw = false;
  try {
    result = publish.watcher
      ? publish.watcher.runDelivery(delivery, Reflect.apply.bind(undefined, listener, self, args))
      : Reflect.apply(listener, self, args);
  } catch (error) {
    result = error;
    threw = true;
  }
  recorder.running = outer;
  recorder.unsubscribing = unsubscribing;
  try {
    leave?.();
    const realEnd = now();
    delivery.duration = Math.max(0, clock.at(realEnd) - start);
    clock.leave(outerDepth);
    delivery.selfTime = Math.max(0, delivery.duration - delivery.excluded);
    publish.deliveryTime += delivery.duration;
    if (threw) {
      failDelivery(delivery, 'threw', result);
    } else if (isPlainPromise(result)) {
      const promise = result;
      if (!awaited) result = standInFor(promise);
      watch(delivery, promise, realEnd);
    } else {
      finishDelivery(delivery, 'ok');
    }
    showOnTrack(delivery, realStart, realEnd);
  } catch {
    // The delivery stays in the trace as running.
  }
  if (threw) rethrow(result, delivery);
  return result;
}

export function failDelivery(
  delivery: Delivery | undefined,
  state: 'threw' | 'rejected',
  error: unknown,
): void {
  if (!delivery) return;
  const { clock, settings, stacks, isCapturing } = recorder;
  const stoppedAt = clock.stop();
  recorder.isCapturing = true;
  try {
    const { name, message, stack } = describeError(error, settings.forBus(delivery.publish.bus));
    delivery.error = { name, message, stack: stacks.intern(textFrames(stack, settings.stackDepth)) };
  } finally {
    recorder.isCapturing = isCapturing;
    clock.restart(stoppedAt);
  }
  finishDelivery(delivery, state);
}

export function finishDelivery(delivery: Delivery, state: DeliveryState): void {
  delivery.state = state;
  recorder.draft.addDelivery(delivery);
  if (state !== 'awaiting') log(delivery);
  delivery.onEnd?.(state);
  // After `onEnd`, which may find that it failed after all.
  if (!isUnderWay(delivery)) delivery.publish.watcher?.deliveryEnded(delivery);
  // Within its publish, the end of that will do.
  const hasPublishEnded = delivery.publish.duration !== undefined;
  if (!hasPublishEnded) return;
  if (delivery.publish.heat && !isUnderWay(delivery)) decideAfter(delivery);
  recorder.stream.draftChanged();
}

function log(delivery: Delivery): void {
  const { clock, settings } = recorder;
  if (settings.log && delivery.publish.fate?.state === 'kept')
    clock.stoppedFor(() => settings.log?.delivery(delivery));
}

/** `returnedAt` is the real time at which the delivery's duration ended, so that no moment falls between the two. */
function watch(delivery: Delivery, promise: Promise<unknown>, returnedAt: number): void {
  const fulfilled = (): void => {
    delivery.settledAfter = delivery.duration + since(returnedAt);
    finishDelivery(delivery, 'ok');
  };
  const rejected = (error: unknown): void => {
    delivery.settledAfter = delivery.duration + since(returnedAt);
    failDelivery(delivery, 'rejected', error);
  };
  promise.then(fulfilled, rejected).catch(() => {});
  finishDelivery(delivery, 'awaiting');
}
