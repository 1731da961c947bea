import { formatCount } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import { type Channel, madeByApp, microseconds, ownRuns } from '../channels.ts';
import { eachOf } from '../condense.ts';
import { sitesOf } from '../problem.ts';
import type { Scan } from '../rule.ts';

const inContext = ({ event, bus }: Channel): string => `${event.id} ${bus.context.id}`;

export function* noSubscriber({ channels, findings, explained }: Scan): Generator<void> {
  const heard = new Set<string>();
  for (const channel of channels.all) {
    yield;
    if (channel.heard) heard.add(inContext(channel));
  }

  const firstNames = new Map<string, string>();
  const varied = new Set<string>();
  for (const channel of channels.all) {
    yield;
    const { bus, event, publishes } = channel;
    if (publishes.length === 0 || channel.heard || channel.uncertain) continue;
    if (explained.has(channel) || hadSubscriber(channel)) continue;
    // Of many models of one class, it is usual that only some are watched.
    if (bus.type.kind === 'emitter' && heard.has(inContext(channel))) continue;
    // Names that carry an id, such as `reply:17`, are one fault.
    const key = `${bus.type.id} ${event.name.replace(/[\da-f-]{8,}|\d+/gi, '#')}`;
    // Who made the thinned publishes is not known. They count where every kept one is the app's.
    const byApp = publishes.where(madeByApp);
    const runs = byApp.length === publishes.length ? ownRuns(channel) : [];
    const ofRuns = runs.map((run) => ({ publish: publishes.first!, run, count: run.count }));
    for (const occurrence of eachOf(byApp, undefined, ofRuns, findings)) {
      yield;
      const { publish } = occurrence;
      if (!firstNames.has(key)) firstNames.set(key, event.name);
      else if (firstNames.get(key) !== event.name) varied.add(key);
      findings.add('no-subscriber', key, {
        ...occurrence,
        describe(count, thinned) {
          const subject = `${eventName(event)} ${count > 1 && varied.has(key) ? 'and names like it were' : 'was'}`;
          const times = count > 1 ? ` ${formatCount(count)} times` : '';
          const ofThem = thinned > 0 ? ` (${formatCount(thinned)} thinned)` : '';
          return {
            message: `${subject} published${times}${ofThem} with no subscriber.`,
            sites: sitesOf('published', publish.stack.site),
          };
        },
      });
    }
  }
}

/** Deliveries can be missing for other reasons: they are yet to arrive, or their batch was lost. */
function hadSubscriber({ publishes, subscriptions }: Channel): boolean {
  const first = microseconds(publishes.first!.time);
  const last = microseconds(publishes.last!.time);
  return subscriptions.some(
    ({ adopted, subscribedAt, unsubscribedAt = Infinity }) =>
      (adopted || microseconds(subscribedAt) < last) && microseconds(unsubscribedAt) > first,
  );
}
