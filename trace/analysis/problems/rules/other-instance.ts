import type { PublishRecord, SubscriptionRecord, ThinnedRunRecord } from '../../../store/records.ts';
import { eventName } from '../../../text/labels.ts';
import { type Channel, microseconds, ownRuns, publishedByApp } from '../channels.ts';
import { wordsOf } from '../name-likeness.ts';
import { bothSides } from '../problem.ts';
import { defineRule, type Reporter } from '../rule.ts';
import type { TraceIndex } from '../trace-index.ts';
import { forEach, type Work } from '../work.ts';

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

function groupByName(trace: TraceIndex, groups: Map<string, Namesakes>): Work {
  const usedByApp = new Set<Channel>();
  const addToGroup = (channel: Channel): void => {
    const { bus, event, publishes, thinned, subscriptions, heard } = channel;
    const key = `${bus.context.id} ${event.name}`;
    const group = groups.get(key) ?? { waiting: [], unheard: [], working: new Set() };
    groups.set(key, group);
    // A framework's own subjects bear the same name as the app's, and say nothing of them.
    if (heard && (!isNameless(channel) || usedByApp.has(channel))) group.working.add(event);
    if (publishes.length + thinned.length === 0) {
      const waiting = trace.waitingOn(channel);
      if (waiting && group.waiting.length < MAX_WAITING) group.waiting.push(waiting);
    } else if (!heard && subscriptions.length === 0 && usedByApp.has(channel)) {
      group.unheard.push(channel);
    }
  };
  return [
    forEach(trace.publishes, (publish) => {
      if (publishedByApp(publish)) usedByApp.add(trace.channelOf(publish));
    }),
    forEach(trace.channels, addToGroup),
  ];
}

function mayBeMeant(channel: Channel, subscription: SubscriptionRecord): boolean {
  const { event, publishes, uncertain } = channel;
  if (microseconds(subscription.unsubscribedAt ?? Infinity) < microseconds(publishes[0]!.time)) return false;
  // A subject that keeps its value is always uncertain, since a subscriber may yet come.
  if (subscription.event === event && (!uncertain || isSingleEvent(channel))) return true;
  // Between elements, or buses of different types, a plain word such as `change` is shared by chance.
  const wasWaiting = microseconds(subscription.subscribedAt) <= microseconds(publishes.at(-1)!.time);
  return wasWaiting && !isSingleEvent(channel) && wordsOf(event.name).length > 1;
}

/** The app publishes on one bus and waits on another, as when a service is provided twice. */
export const otherInstance = defineRule({
  kind: 'no-subscriber',
  title: 'An event is published on one bus and awaited on another',
  severity: 'info',
  remedy: 'Create the bus, or provide the service that holds it, in one place, and use that on both sides.',
  check(trace, { report, explain, unlessExplained }) {
    const checkChannel = (channel: Channel, { waiting, unheard, working }: Namesakes): void => {
      const { event, bus } = channel;
      const candidates = waiting.filter((each) => mayBeMeant(channel, each));
      const subscription = candidates.find((each) => each.event === event) ?? candidates[0];
      if (!subscription) return;
      // Of many models of one class, it is usual that some are not watched and others never change.
      const isOneOfMany = bus.type.kind === 'emitter' && working.size > 0;
      const isOnlyPair = candidates.length === 1 && unheard.length === 1;
      if (isOneOfMany && !isOnlyPair) return;
      if (isNameless(channel) && unheard.length > 1) return;
      const isSure = trace.complete && !isOneOfMany && !trace.scattered.has(event);
      explain(channel);
      unlessExplained(channel, reportPublishes(channel, subscription, isSure, report));
    };
    const groups = new Map<string, Namesakes>();
    return [
      groupByName(trace, groups),
      forEach(groups.values(), (group) => forEach(group.unheard, (channel) => checkChannel(channel, group))),
    ];
  },
});

function reportPublishes(
  channel: Channel,
  subscription: SubscriptionRecord,
  isSure: boolean,
  report: Reporter['report'],
): Work {
  const { event, publishes } = channel;
  const where =
    subscription.event === event
      ? 'another instance of the bus'
      : `another bus, ${subscription.bus.type.name}`;
  const reportOne = (publish: PublishRecord, run?: ThinnedRunRecord): void =>
    report(`elsewhere ${event.id}`, {
      publish,
      subscription,
      run,
      count: run?.count ?? 1,
      severity: isSure ? 'warning' : 'info',
      describe: () => ({
        message: `${eventName(event)} was published with no subscriber, while ${subscription.name} subscribes to it on ${where}.`,
        sites: bothSides(publish, subscription),
      }),
    });
  let first: PublishRecord | undefined;
  return [
    forEach(publishes, (publish) => {
      if (!publishedByApp(publish)) return;
      first ??= publish;
      reportOne(publish);
    }),
    forEach(ownRuns(channel), (run) => first && reportOne(first, run)),
  ];
}
