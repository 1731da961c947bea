import { publishOwner, subscriptionOwner } from '../analysis/app-traffic/ownership.ts';
import { statisticsOf } from '../analysis/statistics/count-statistics.ts';
import { subscriberKey, type SubscriberStatistics } from '../analysis/statistics/statistics.ts';
import { compileFilter } from '../filter/compile-filter.ts';
import { exactTerm } from '../filter/parse-filter.ts';
import type { BusRecord, PublishRecord, SubscriptionRecord, TraceSource } from '../store/records.ts';
import { formatCount, formatDuration, plural } from '../text/format.ts';
import { noCallsText } from '../text/labels.ts';
import { quoted } from '../text/quoted.ts';
import { type Answer, sectionOf } from './answer-text.ts';
import type { AskedTrace } from './asked-trace.ts';
import { nearNames } from './near-names.ts';
import { problemSection } from './problem-section.ts';
import { subscriberText } from './publish-answer.ts';
import { onBus, type PublishList, siteText } from './publish-list.ts';

export const EVENT_SECTIONS = ['problems', 'publishers', 'subscribers', 'unsubscribes'];

const MAX_NEAR_NAMES = 8;

function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return groups;
}

const ownKey = (subscription: SubscriptionRecord): string => subscriberKey(subscription.event, subscription);

const appFirst = <Item>(items: readonly Item[], isLibrarys: (item: Item) => boolean): Item[] =>
  items.toSorted((a, b) => Number(isLibrarys(a)) - Number(isLibrarys(b)));

function eventNames({ publishes, subscriptions, thinnedRuns, failedUnsubscribes }: TraceSource): Set<string> {
  const names = new Set<string>();
  for (const records of [publishes, subscriptions, thinnedRuns, failedUnsubscribes]) {
    for (const { event } of records) names.add(event.name);
  }
  return names;
}

function missText(name: string, names: Set<string>): string {
  const near = nearNames(name, names).slice(0, MAX_NEAR_NAMES);
  const hint =
    near.length > 0
      ? `Near names: ${near.map((each) => quoted(each)).join(', ')}.`
      : 'get_summary lists the events.';
  return `the trace has no event ${quoted(name)}. ${hint}`;
}

/** Of one publisher's or subscriber's records, which may lie on many instances of their bus. */
function onBuses(records: readonly { bus: BusRecord }[]): string {
  const { size } = new Set(records.map(({ bus }) => bus));
  return onBus(records[0]!.bus) + (size > 1 ? ` (and ${plural(size - 1, 'more instance')})` : '');
}

function publisherText(publishes: readonly PublishRecord[], list: PublishList): string {
  const first = publishes[0]!;
  const unheard = publishes.filter(
    ({ deliveries, droppedDeliveries }) => deliveries.length + droppedDeliveries === 0,
  );
  const facts = [
    plural(publishes.length, 'publish', 'publishes'),
    ...(unheard.length > 0 ? [`${formatCount(unheard.length)} with no delivery`] : []),
    `first ${list.idOf(first)} at ${list.timeOf(first.time)}`,
    ...(publishes.length > 1 ? [`last ${list.idOf(publishes.at(-1)!)}`] : []),
  ];
  const owner = publishOwner(first) === 'library' ? ' (library)' : '';
  return `${siteText(first.stack.site)}${owner}${onBuses(publishes)}  ${facts.join(', ')}`;
}

/** `subscriptions` are all that it made. */
function subscriberRow(
  row: SubscriberStatistics,
  subscriptions: readonly SubscriptionRecord[],
  list: PublishList,
): string {
  const { subscription, calls, errors, times, liveSubscriptions, resolution, lastError } = row;
  const facts = [
    calls > 0 ? plural(calls, 'call') : noCallsText(row.event),
    ...(lastError ? [`${plural(errors, 'error')} (last ${list.idOf(lastError.publish)})`] : []),
    ...(times ? [`self time ${formatDuration(times.self, resolution)}`] : []),
    `${plural(subscriptions.length, 'subscription')} (${formatCount(liveSubscriptions)} live)`,
    `first at ${list.timeOf(subscriptions[0]!.subscribedAt)}`,
    ...(subscription.wildcard ? [`by the pattern ${quoted(subscription.event.name)}`] : []),
  ];
  return `${subscriberText(subscription)}${onBuses(subscriptions)}  ${facts.join(', ')}`;
}

function unsubscribeRows({ source, list }: AskedTrace, name: string): string[] {
  const failures = source.failedUnsubscribes.filter(({ event }) => event.name === name);
  const ended = [...source.subscriptions].filter(({ event, ending }) => event.name === name && ending);
  const endingKey = (each: SubscriptionRecord): string => `${ownKey(each)} ${each.ending!.stack.site?.id}`;
  return [
    ...Array.from(grouped(failures, ({ stack }) => String(stack.site?.id)).values(), (group) => {
      const { stack, time } = group[0]!;
      return `${siteText(stack.site)} removed nothing, ${plural(group.length, 'time')}, first at ${list.timeOf(time)}`;
    }),
    ...Array.from(grouped(ended, endingKey).values(), (group) => {
      const first = group[0]!;
      return `${siteText(first.ending!.stack.site)} removed ${subscriberText(first)}, ${plural(group.length, 'time')}, first at ${list.timeOf(first.unsubscribedAt!)}`;
    }),
  ];
}

/** Of the events of this name on every bus, since a fault is often that the two sides use different ones. */
export function eventAnswer(asked: AskedTrace, name: string): Answer {
  const { source, list } = asked;
  const names = eventNames(source);
  if (!names.has(name)) throw new Error([missText(name, names), ...list.losses(null)].join(' '));
  const filter = compileFilter(exactTerm('event', name))!;
  const publishes = list.matching(filter);
  const publishers = [...grouped(publishes, ({ event, stack }) => `${event.id} ${stack.site?.id}`).values()];
  const subscriptions = grouped([...source.subscriptions], ownKey);
  const { subscribers } = statisticsOf(source, filter);
  const problems = asked
    .problems(false)
    .findings.filter(({ event, subscription }) => event === name || subscription?.event.name === name);
  return {
    head: [
      `Event ${quoted(name)}: ${plural(publishes.length, 'kept publish', 'kept publishes')}, ${plural(subscribers.length, 'subscriber')}.`,
      ...list.losses(filter),
    ],
    sections: [
      problemSection(problems, list),
      sectionOf(
        'publishers',
        "Publishers, the app's first",
        appFirst(publishers, ([first]) => publishOwner(first!) === 'library'),
        10,
        (group) => publisherText(group, list),
      ),
      sectionOf(
        'subscribers',
        "Subscribers, the app's first",
        appFirst(subscribers, ({ subscription }) => subscriptionOwner(subscription) === 'library'),
        10,
        (row) => subscriberRow(row, subscriptions.get(ownKey(row.subscription)) ?? [row.subscription], list),
      ),
      sectionOf('unsubscribes', 'Unsubscribes', unsubscribeRows(asked, name), 5, (row) => row),
    ],
  };
}
