import * as wire from '../../trace/wire/protocol.ts';
import { ownValue } from '../capture/own-value.ts';
import { redactName } from '../redact/redact-text.ts';
import type { Bus } from './bus.ts';
import { now } from './clock.ts';
import { excludeSince, running } from './delivery.ts';
import { draftSubscription } from './draft.ts';
import { isIgnored, settings } from './settings.ts';
import { type Callee, internStack, NO_STACK, rawFrames, type Stack } from './stack.ts';
import { changed } from './stream.ts';

export const liveSubscriptions = new Set<Subscription>();

/** The recorder's side of a subscription. It holds no reference to the subscriber. */
export class Subscription {
  declare readonly row: wire.WireSubscription;
  declare readonly bus: Bus;
  declare readonly stack: Stack;
  batch = 0;

  constructor(row: wire.WireSubscription, bus: Bus, stack: Stack) {
    this.row = row;
    this.bus = bus;
    this.stack = stack;
  }

  end(): void {
    if (!liveSubscriptions.delete(this)) return;
    this.bus.live.delete(this);
    this.row[8] = now();
    report(this);
  }
}

export interface SubscriptionDetails {
  flags?: number | undefined;
  name?: string | undefined;
  /** The `this` that the subscriber was registered with. */
  context?: unknown;
}

let lastId = 0;
let lastIdentity = 0;
const identities = new WeakMap<object, number>();
const IDENTITIES = 2 ** 26;

function identity(value: unknown): number {
  if (Object(value) !== value) return 0;
  if (!identities.has(value as object))
    identities.set(value as object, (lastIdentity++ % (IDENTITIES - 1)) + 1);
  return identities.get(value as object)!;
}

/**
 * `site` is the function that the app called, or a stack taken earlier. `event` is already redacted.
 * A subscription is followed even while its event is ignored, so that it is known if that changes.
 */
export function beginSubscription(
  bus: Bus,
  event: string,
  subscriber: object,
  site: Callee | Stack,
  { flags = 0, name, context }: SubscriptionDetails,
): Subscription | undefined {
  try {
    const entered = running() && now();
    const depth = settings.enabled ? settings.stackDepth : 0;
    const stack = typeof site === 'object' ? site : depth ? internStack(rawFrames(site, depth)) : NO_STACK;
    const label = name || ownValue(subscriber, 'name');
    const subscription = new Subscription(
      [
        ++lastId,
        bus.row[0],
        event,
        typeof label === 'string' ? redactName(name ? label : label.replace(/^(bound )+/, '')) : '',
        stack.id,
        flags | (name ? wire.FLAG_NAMED : 0),
        identity(subscriber) + identity(context) * IDENTITIES,
        now(),
        wire.NO_TIME,
      ],
      bus,
      stack,
    );
    liveSubscriptions.add(subscription);
    bus.live.add(subscription);
    report(subscription);
    if (entered) excludeSince(entered);
    return subscription;
  } catch {
    return undefined;
  }
}

function report(subscription: Subscription): void {
  if (isIgnored(subscription.row[2])) return;
  draftSubscription(subscription);
  changed();
}
