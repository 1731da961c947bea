/// <reference lib="esnext.disposable" preserve="true" />
import { DEFERRED } from './schedule.ts';
import { type Action, type SubscribeOptions, Subscribers, type SubscriptionToken } from './subscribers.ts';

/** A symbol, so that no field of an app's subclass can collide with it. */
export const SUBSCRIBERS = Symbol();

/**
 * One kind of event, with its subscribers. Extend it once for each kind.
 *
 * @example
 * class FundAddedEvent extends PubSubEvent<FundOrder> {}
 */
export class PubSubEvent<T = void> {
  /** @internal */
  readonly [SUBSCRIBERS]: Subscribers<T> = new Subscribers();

  /**
   * Delivers `payload` to the current subscribers, oldest first. An error from a synchronous subscriber
   * reaches the caller and ends the publish.
   */
  publish(payload: T): void {
    for (const subscriber of this[SUBSCRIBERS].snapshot()) {
      const handler = subscriber.handler();
      if (!handler) continue;
      const { action, filter } = handler;
      if (filter && !filter(payload)) continue;
      if (subscriber.schedule === 'sync') action(payload);
      else defer(subscriber.schedule, action, payload);
    }
  }

  /**
   * @example
   * const token = event.subscribe(showOrder, { filter: isMine, schedule: 'ui' });
   * token.dispose();
   */
  subscribe(action: Action<T>, options?: SubscribeOptions<T>): SubscriptionToken {
    return this[SUBSCRIBERS].add(action, options);
  }

  /** Ends the subscription with this token, or the oldest one with this action. */
  unsubscribe(actionOrToken: Action<T> | SubscriptionToken): void {
    this[SUBSCRIBERS].remove(this[SUBSCRIBERS].find(actionOrToken));
  }

  contains(actionOrToken: Action<T> | SubscriptionToken): boolean {
    return this[SUBSCRIBERS].find(actionOrToken) !== undefined;
  }
}

// Apart from `publish`, where a closure would cost every delivery an allocation.
function defer<T>(schedule: keyof typeof DEFERRED, action: Action<T>, payload: T): void {
  DEFERRED[schedule](() => {
    action(payload);
  });
}
