import type { DeliveryState } from '../../trace/wire/protocol.ts';
import { describeError } from '../capture/describe-error.ts';
import { now, since } from './clock.ts';
import { isPlainPromise, standInFor } from './promises.ts';
import { recorder } from './recorder.ts';
import type { Delivery, Publish, Subscription } from './records.ts';
import { textFrames } from './stacks/raw-frames.ts';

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
        wait: state === 'queued' ? 0 : since(publish.time),
        duration: 0,
        selfTime: 0,
        excluded: 0,
        settledAfter: undefined,
        error: undefined,
        onEnd: undefined,
        draftedIn: undefined,
      };
      draft.addDelivery(delivery);
      publish.deliveryCount++;
      if (state !== 'queued') settings.log?.delivery(delivery);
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
  const outer = recorder.running;
  delivery.state = 'running';
  recorder.draft.addDelivery(delivery);
  const start = now();
  delivery.wait = Math.max(0, start - publish.time);
  recorder.running = delivery;
  let result: unknown;
  let threw = false;
  try {
    result = Reflect.apply(listener, self, args);
  } catch (error) {
    result = error;
    threw = true;
  }
  recorder.running = outer;
  try {
    delivery.duration = since(start);
    delivery.selfTime = Math.max(0, delivery.duration - delivery.excluded);
    publish.deliveryTime += delivery.duration;
    if (threw) {
      failDelivery(delivery, 'threw', result);
    } else if (isPlainPromise(result)) {
      const promise = result;
      if (!awaited) result = standInFor(promise);
      watch(delivery, promise, start);
    } else {
      finishDelivery(delivery, 'ok');
    }
  } catch {
    // The delivery stays in the trace as running.
  }
  if (threw) throw result;
  return result;
}

export function failDelivery(
  delivery: Delivery | undefined,
  state: 'threw' | 'rejected',
  error: unknown,
): void {
  if (!delivery) return;
  const { settings, stacks, isCapturing } = recorder;
  recorder.isCapturing = true;
  try {
    const { name, message, stack } = describeError(error, settings.forBus(delivery.publish.bus));
    delivery.error = { name, message, stack: stacks.intern(textFrames(stack, settings.stackDepth)) };
  } finally {
    recorder.isCapturing = isCapturing;
  }
  finishDelivery(delivery, state);
}

export function finishDelivery(delivery: Delivery, state: DeliveryState): void {
  delivery.state = state;
  recorder.draft.addDelivery(delivery);
  if (state !== 'awaiting') recorder.settings.log?.delivery(delivery);
  delivery.onEnd?.(state);
  // Within its publish, the end of that will do.
  const hasPublishEnded = delivery.publish.duration !== undefined;
  if (hasPublishEnded) recorder.stream.draftChanged();
}

function watch(delivery: Delivery, promise: Promise<unknown>, start: number): void {
  const fulfilled = (): void => {
    delivery.settledAfter = since(start);
    finishDelivery(delivery, 'ok');
  };
  const rejected = (error: unknown): void => {
    delivery.settledAfter = since(start);
    failDelivery(delivery, 'rejected', error);
  };
  promise.then(fulfilled, rejected).catch(() => {});
  finishDelivery(delivery, 'awaiting');
}
