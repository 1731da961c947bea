import type { SubscriptionRecord } from '../../../store/records.ts';
import { eventName } from '../../../text/labels.ts';
import {
  type Channel,
  type Channels,
  chosenByApp,
  publishedByApp,
  microseconds,
  ownRuns,
  wasCalled,
} from '../channels.ts';
import { eachOf } from '../condense.ts';
import { wordsOf } from '../name-likeness.ts';
import { sitesOf } from '../problem.ts';
import type { Scan } from '../rule.ts';

/** Bounds the comparisons where a class has many instances. */
const MAX_WAITING = 20;

/** What the buses of one context do with one event name. */
interface Namesakes {
  /** Subscribers on buses where the name is never published. */
  readonly waiting: SubscriptionRecord[];
  /** The app publishes it there, and nothing subscribes. */
  readonly unheard: Channel[];
  /** The events of that name which are received somewhere. */
  readonly working: Set<Channel['event']>;
}

/** A subject or an output is its own single event. */
const isSingleEvent = ({ event, bus }: Channel): boolean =>
  bus.type.kind === 'emitter' && event.runtimeName === bus.type.runtimeName;

/** Traced through their prototype, unrelated subjects all bear their class's name. */
const isNameless = (channel: Channel): boolean =>
  isSingleEvent(channel) &&
  /^(?:(?:Behavior|Replay|Async)?Subject|EventEmitter|OutputEmitterRef)_?$/.test(channel.event.name);

const isPublishedByApp = ({ publishes }: Channel): boolean => publishes.where(publishedByApp).length > 0;

function* groupByName(channels: Channels): Generator<void, Iterable<Namesakes>> {
  const groups = new Map<string, Namesakes>();
  for (const channel of channels.all) {
    yield;
    const { bus, event, publishes, thinned, subscriptions, heard } = channel;
    const key = `${bus.context.id} ${event.name}`;
    const group = groups.get(key) ?? { waiting: [], unheard: [], working: new Set() };
    groups.set(key, group);
    // A framework's own subjects bear the same name as the app's, and say nothing of them.
    if (heard && (!isNameless(channel) || isPublishedByApp(channel))) group.working.add(event);
    if (publishes.length + thinned.length === 0) {
      const waiting = subscriptions.findLast(
        (each) => !each.wildcard && !wasCalled(channels, each) && chosenByApp(each),
      );
      if (waiting && group.waiting.length < MAX_WAITING) group.waiting.push(waiting);
    } else if (!heard && subscriptions.length === 0 && isPublishedByApp(channel)) {
      group.unheard.push(channel);
    }
  }
  return groups.values();
}

function mayBeMeant(channel: Channel, subscription: SubscriptionRecord): boolean {
  const { event, publishes, uncertain } = channel;
  if (microseconds(subscription.unsubscribedAt ?? Infinity) < microseconds(publishes.first!.time))
    return false;
  // A subject that keeps its value is always uncertain, since a subscriber may yet come.
  if (subscription.event === event && (!uncertain || isSingleEvent(channel))) return true;
  // Between elements, or buses of different types, a plain word such as `change` is shared by chance.
  const wasWaiting = microseconds(subscription.subscribedAt) <= microseconds(publishes.last!.time);
  return wasWaiting && !isSingleEvent(channel) && wordsOf(event.name).length > 1;
}

/** The app publishes on one bus and waits on another, as when a service is provided twice. */
export function* otherInstance({ channels, findings, explained }: Scan): Generator<void> {
  for (const { waiting, unheard, working } of yield* groupByName(channels)) {
    for (const channel of unheard) {
      yield;
      const { event, bus } = channel;
      if (explained.has(channel)) continue;
      const candidates = waiting.filter((each) => mayBeMeant(channel, each));
      const subscription = candidates.find((each) => each.event === event) ?? candidates[0];
      if (!subscription) continue;
      // Of many models of one class, it is usual that some are not watched and others never change.
      const isOneOfMany = bus.type.kind === 'emitter' && working.size > 0;
      const isOnlyPair = candidates.length === 1 && unheard.length === 1;
      if (isOneOfMany && !isOnlyPair) continue;
      if (isNameless(channel) && unheard.length > 1) continue;
      const isSure = channels.complete && !isOneOfMany && !channels.scattered.has(event);
      const where =
        subscription.event === event
          ? 'another instance of the bus'
          : `another bus, ${subscription.bus.type.name}`;
      explained.add(channel);
      const publishes = channel.publishes.where(publishedByApp);
      const thinned = ownRuns(channel).map((run) => ({ publish: publishes.first!, run, count: run.count }));
      for (const occurrence of eachOf(publishes, subscription, thinned, findings)) {
        yield findings.add('no-subscriber', `elsewhere ${event.id}`, {
          ...occurrence,
          subscription,
          severity: isSure ? 'warning' : 'info',
          describe: () => ({
            message: `${eventName(event)} was published with no subscriber, while ${subscription.name} subscribes to it on ${where}.`,
            remedy:
              'Create the bus, or provide the service that holds it, in one place, and use that on both sides.',
            sites: [
              ...sitesOf('published', occurrence.publish.stack.site),
              ...sitesOf('subscribed', subscription.stack.site),
            ],
          }),
        });
      }
    }
  }
}
