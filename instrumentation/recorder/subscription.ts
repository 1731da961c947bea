import { ownValue } from '../capture/own-value.ts';
import { now } from './clock.ts';
import { handlerIdentity, textLengthOf } from './handler-identity.ts';
import { recorder } from './recorder.ts';
import type { Bus, Occasion, Site, Stack, Subscription } from './records.ts';
import type { StackNode } from './stacks/stack-node.ts';
import { siteToRecord, stackAt } from './take-stack.ts';
import { usualStack } from './thinning/usual-stack.ts';

export interface SubscriptionDetails extends Partial<
  Pick<Subscription, 'schedule' | 'wildcard' | 'adopted'>
> {
  /** The app's own label for it. */
  readonly name?: string | undefined;
  /** The `this` that the subscriber was registered with. */
  readonly context?: unknown;
  /** `context` is the library's choice, so it does not stand for an object of the app's. */
  readonly isOwnerless?: boolean;
  /** Where the subscriber is defined, if a framework subscribed for it. The stack then starts there. */
  readonly definition?: StackNode | undefined;
  /** When and where it was made, if it is recorded only now. */
  readonly earlier?: {
    readonly time: number;
    readonly stack: Stack | undefined;
    readonly isAssumed: boolean;
  };
}

/**
 * `event` is already redacted. Undefined if it cannot be recorded, as near a stack overflow.
 * A subscription is followed even while its event is ignored, so that it is known if that changes.
 */
export function beginSubscription(
  bus: Bus,
  event: string,
  subscriber: object,
  calledAt: Site,
  {
    name,
    context,
    isOwnerless,
    definition,
    schedule = 'sync',
    wildcard = false,
    adopted = false,
    earlier,
  }: SubscriptionDetails,
): Subscription | undefined {
  const { clock, ownership, settings } = recorder;
  let stoppedAt: number | undefined;
  try {
    const realTime = now();
    stoppedAt = clock.stop(realTime);
    const site = siteToRecord(calledAt);
    const label = name || functionName(subscriber);
    const textLength = textLengthOf(subscriber);
    const takeStack = () => stackAt(site, bus, event);
    const ofLibrary =
      definition || earlier ? undefined : ownership?.subscribeBegins(subscriber, event, site && takeStack);
    const { stack, isAssumed } =
      ofLibrary ??
      earlier ??
      (settings.thins && settings.stackDepth > 0 && site !== undefined
        ? usualStack({ bus, event, textLength, site, time: realTime }, label)
        : { stack: takeStack(), isAssumed: false });
    const subscription: Subscription = {
      id: recorder.nextId(),
      bus,
      event,
      name: typeof label === 'string' ? settings.redactName(label) : undefined,
      named: Boolean(name),
      stack: definition && stack ? definition.followedBy(stack, Infinity) : (definition ?? stack),
      stackAssumed: isAssumed,
      isLibrarys: ofLibrary !== undefined,
      schedule,
      wildcard,
      adopted,
      handler: handlerIdentity(subscriber, context),
      functionId: handlerIdentity(subscriber, undefined),
      owner:
        Object(context) === context && !isOwnerless
          ? handlerIdentity(context as object, undefined)
          : undefined,
      textLength,
      occasion: adopted || earlier ? undefined : currentOccasion(),
      ending: undefined,
      subscribedAt: earlier?.time ?? clock.at(realTime),
      unsubscribedAt: undefined,
      draftedIn: undefined,
    };
    ownership?.subscribed(subscription, subscriber);
    recorder.liveSubscriptions.add(subscription);
    bus.live.add(subscription);
    report(subscription);
    return subscription;
  } catch {
    return undefined;
  } finally {
    restartClock(stoppedAt);
  }
}

function restartClock(stoppedAt: number | undefined): void {
  try {
    recorder.clock.restart(stoppedAt);
  } catch {
    // Near a stack overflow. The app's call goes on.
  }
}

/** Does nothing for one that has ended already, or was never recorded. */
export function endSubscription(subscription: Subscription | undefined): void {
  if (!subscription || subscription.unsubscribedAt !== undefined) return;
  try {
    subscription.unsubscribedAt = recorder.clock.now();
    if (recorder.running) recorder.clock.stoppedFor(() => end(subscription));
    else end(subscription);
  } catch {
    // It may stay in the trace as live.
  }
}

function end(subscription: Subscription): void {
  const { unsubscribing } = recorder;
  if (unsubscribing) {
    const { bus, event, stackAssumed } = subscription;
    unsubscribing.hasEnded = true;
    // Where subscribing is too frequent for a stack each time, so is this.
    subscription.ending = {
      by: unsubscribing.by,
      stack: stackAssumed ? undefined : unsubscribing.stackFor(bus, event),
    };
  }
  recorder.liveSubscriptions.delete(subscription);
  subscription.bus.live.delete(subscription);
  report(subscription);
}

function currentOccasion(): Occasion | undefined {
  const { running, interactions } = recorder;
  if (running) {
    running.occasion ??= { id: recorder.nextId(), name: running.publish.event };
    return running.occasion;
  }
  const interaction = interactions.current;
  return interaction && { id: interaction.id, name: `${interaction.type} ${interaction.target}` };
}

export function functionName(subscriber: object): string | undefined {
  const name = ownValue(subscriber, 'name');
  if (typeof name !== 'string') return undefined;
  const bare = name.replace(/^(bound )+/, '');
  return bare === '' ? undefined : bare;
}

function report(subscription: Subscription): void {
  // A reader that knows of one is told of its end, even while its event is switched off.
  if (subscription.draftedIn === undefined && recorder.settings.isIgnored(subscription.event)) return;
  recorder.draft.addSubscription(subscription);
  recorder.stream.draftChanged();
}
