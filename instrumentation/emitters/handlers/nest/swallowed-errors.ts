/** For a framework that catches a handler's error before the bus can see it, and runs the handler with `call`. */
import { failDelivery } from '../../../recorder/delivery.ts';
import { isPlainPromise } from '../../../recorder/promises.ts';
import { recorder } from '../../../recorder/recorder.ts';
import type { Delivery } from '../../../recorder/records.ts';
import { handlerIdentity } from '../../../recorder/handler-identity.ts';
import type { Method } from '../../members.ts';

/** The running delivery, if this is the call of its handler, and no later one that the handler makes itself. */
function deliveryTo(handler: Method, self: unknown): Delivery | undefined {
  const { running } = recorder;
  if (!running || running.onEnd) return undefined;
  return running.subscription.handler === handlerIdentity(handler, self) ? running : undefined;
}

function call(this: Method, self: unknown, ...args: unknown[]): unknown {
  const delivery = deliveryTo(this, self);
  if (!delivery) return Reflect.apply(this, self, args);
  let failure: { state: 'threw' | 'rejected'; error: unknown } | undefined;
  // The framework's own promise is fulfilled later, and would have the last word.
  delivery.onEnd = (state) => {
    if (state === 'ok' && failure) failDelivery(delivery, failure.state, failure.error);
  };
  try {
    const result: unknown = Reflect.apply(this, self, args);
    if (isPlainPromise(result)) {
      result.catch((error: unknown) => {
        failure = { state: 'rejected', error };
      });
    }
    return result;
  } catch (error) {
    failure = { state: 'threw', error };
    throw error;
  }
}

/** The handler is given a `call` of its own, and so stays the same function, with its decorators' metadata. */
export function watchFailures(handler: Method): void {
  if (Object.hasOwn(handler, 'call')) return;
  Reflect.defineProperty(handler, 'call', { value: call, writable: true, configurable: true });
}
