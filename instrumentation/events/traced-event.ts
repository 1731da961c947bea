import { newBus, RECORDS_ITSELF } from '../recorder/bus.ts';
import { addDelivery, failDelivery, runDelivery } from '../recorder/delivery.ts';
import { beginPublish, endPublish } from '../recorder/publish.ts';
import { recorder } from '../recorder/recorder.ts';
import type { Bus, Publish, Subscription } from '../recorder/records.ts';
import { rethrow } from '../recorder/rethrow.ts';
import { beginSubscription, endSubscription } from '../recorder/subscription.ts';
import { duringUnsubscribe } from '../recorder/unsubscribing.ts';
import type { RedactOptions } from '../redact/rules.ts';
import { eventBusType } from './event-bus-type.ts';
import { PubSubEvent, SUBSCRIBERS } from './pub-sub-event.ts';
import { DEFERRED } from './schedule.ts';
import type { Action, SubscribeOptions, Subscriber, SubscriptionToken } from './subscribers.ts';

const { settings } = recorder;

/**
 * A `PubSubEvent` whose traffic shows in Pubscope. It behaves the same in every other way.
 *
 * @example
 * class FundAddedEvent extends TracedEvent<FundOrder> {}
 */
export class TracedEvent<T = void> extends PubSubEvent<T> {
  /** The event's name in the trace. Without it, the name of the class is used. */
  declare static eventName?: string;
  /** Redaction rules for this event's payloads, on top of the configured ones. */
  declare static redact?: RedactOptions;

  readonly #bus: Bus;
  /** Kept from one publish to the next, so that an event which is switched off costs next to nothing. */
  #isCaptured: boolean;
  #settingsRevision = settings.revision;

  constructor() {
    super();
    this.#bus = newBus(this, eventBusType(new.target, TracedEvent));
    this.#isCaptured = settings.isCaptured(this.#bus.name);
    this[SUBSCRIBERS].onRemove = noteRemoved;
  }

  /** @internal */
  get [RECORDS_ITSELF](): true {
    return true;
  }

  override publish(payload: T): void {
    if (this.#settingsRevision !== settings.revision) {
      this.#settingsRevision = settings.revision;
      this.#isCaptured = settings.isCaptured(this.#bus.name);
    }
    if (this.#isCaptured) {
      const publish = beginPublish(this.#bus, this.#bus.name, [payload], TracedEvent.prototype.publish);
      if (publish) return deliverAll(publish, this[SUBSCRIBERS].snapshot(), payload);
    }
    super.publish(payload);
  }

  override subscribe(action: Action<T>, options?: SubscribeOptions<T>): SubscriptionToken {
    const token = super.subscribe(action, options);
    const subscriber = this[SUBSCRIBERS].find(token);
    if (subscriber) {
      const bus = this.#bus;
      const details = { schedule: subscriber.schedule, name: options?.name };
      subscriber.subscription = beginSubscription(
        bus,
        bus.name,
        action,
        TracedEvent.prototype.subscribe,
        details,
      );
    }
    return token;
  }

  override unsubscribe(actionOrToken: Action<T> | SubscriptionToken): void {
    const bus = this.#bus;
    const removal =
      typeof actionOrToken === 'function' ? { bus, event: bus.name, listener: actionOrToken } : undefined;
    duringUnsubscribe(TracedEvent.prototype.unsubscribe, removal, () => super.unsubscribe(actionOrToken));
  }
}

function noteRemoved(subscription: Subscription | undefined, dispose?: () => void): void {
  duringUnsubscribe(dispose, undefined, () => endSubscription(subscription));
}

/** `PubSubEvent.publish`, step for step, with each step recorded. */
function deliverAll<T>(publish: Publish, subscribers: readonly Subscriber<T>[], payload: T): void {
  let reached = 0;
  try {
    for (const subscriber of subscribers) {
      reached++;
      deliver(publish, subscriber, payload);
    }
  } finally {
    // Any that are left come after one that threw.
    for (; reached < subscribers.length; reached++) {
      const skipped = subscribers[reached]!;
      if (skipped.handler()) addDelivery(publish, skipped.subscription, 'skipped');
    }
    endPublish(publish);
  }
}

function deliver<T>(publish: Publish, subscriber: Subscriber<T>, payload: T): void {
  const handler = subscriber.handler();
  if (!handler) return;
  const { action, filter } = handler;
  const { subscription, schedule } = subscriber;
  try {
    if (filter && !filter(payload)) {
      addDelivery(publish, subscription, 'filtered');
      return;
    }
  } catch (error) {
    const failed = addDelivery(publish, subscription, 'filtered');
    failDelivery(failed, 'threw', error);
    rethrow(error, failed);
  }
  const delivery = addDelivery(publish, subscription, 'queued');
  if (schedule === 'sync') runDelivery(delivery, action, undefined, [payload]);
  else DEFERRED[schedule](runDelivery.bind(null, delivery, action, undefined, [payload]));
}
