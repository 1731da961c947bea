import * as wire from '../../trace/wire/protocol.ts';
import { type Bus, classBus } from '../recorder/bus.ts';
import { addDelivery, runDelivery, failDelivery } from '../recorder/delivery.ts';
import { beginPublish, endPublish, type Publish } from '../recorder/publish.ts';
import { isCaptured, settings } from '../recorder/settings.ts';
import { beginSubscription, type Subscription } from '../recorder/subscription.ts';
import type { RedactOptions } from '../redact/rules.ts';
import { PubSubEvent, SUBSCRIBERS } from './pub-sub-event.ts';
import { DEFERRED } from './schedule.ts';
import type { Action, SubscribeOptions, Subscriber, SubscriptionToken } from './subscribers.ts';

const SCHEDULE_FLAGS = { sync: 0, ui: wire.FLAG_UI, background: wire.FLAG_BACKGROUND };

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
  /** Whether it is captured, as of this revision of the settings. */
  #revision = -1;
  #captured = false;

  constructor() {
    super();
    this.#bus = classBus(this, new.target, TracedEvent);
  }

  override publish(payload: T): void {
    const bus = this.#bus;
    if (this.#revision !== settings.revision) {
      this.#revision = settings.revision;
      this.#captured = isCaptured(bus.name);
    }
    const publish = this.#captured && beginPublish(bus, bus.name, [payload], TracedEvent.prototype.publish);
    if (publish) deliverAll(publish, this[SUBSCRIBERS].snapshot(), payload);
    else super.publish(payload);
  }

  override subscribe(action: Action<T>, options?: SubscribeOptions<T>): SubscriptionToken {
    const token = super.subscribe(action, options);
    const subscriber = this[SUBSCRIBERS].find(token);
    if (subscriber) {
      subscriber.trace = beginSubscription(
        this.#bus,
        this.#bus.name,
        action,
        TracedEvent.prototype.subscribe,
        {
          flags: SCHEDULE_FLAGS[subscriber.schedule],
          name: options?.name,
        },
      );
    }
    return token;
  }
}

/** `PubSubEvent.publish`, step for step, with each step recorded. */
function deliverAll<T>(publish: Publish, subscribers: readonly Subscriber<T>[], payload: T): void {
  let next = 0;
  try {
    while (next < subscribers.length) deliver(publish, subscribers[next++]!, payload);
  } finally {
    for (; next < subscribers.length; next++) {
      const subscriber = subscribers[next]!;
      if (subscriber.handler()) addDelivery(publish, subscriber.trace as Subscription, wire.SKIPPED);
    }
    endPublish(publish);
  }
}

function deliver<T>(publish: Publish, subscriber: Subscriber<T>, payload: T): void {
  const handler = subscriber.handler();
  if (!handler) return;
  const { action, filter } = handler;
  const subscription = subscriber.trace as Subscription | undefined;
  try {
    if (filter && !filter(payload)) return void addDelivery(publish, subscription, wire.FILTERED);
  } catch (error) {
    failDelivery(addDelivery(publish, subscription, wire.FILTERED), wire.THREW, error);
    throw error;
  }
  const delivery = addDelivery(publish, subscription, wire.QUEUED);
  if (subscriber.schedule === 'sync') runDelivery(delivery, action, undefined, [payload]);
  else DEFERRED[subscriber.schedule](runDelivery.bind(null, delivery, action, undefined, [payload]));
}
