import type { PublishRecord, ThinnedRunRecord } from '../../../store/records.ts';
import { formatCount } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import { type Channel, madeByApp, microseconds, ownRuns } from '../channels.ts';
import { sitesOf } from '../problem.ts';
import { defineRule } from '../rule.ts';
import { forEach, type Work } from '../work.ts';

const inContext = ({ event, bus }: Channel): string => `${event.id} ${bus.context.id}`;

export const noSubscriber = defineRule({
  kind: 'no-subscriber',
  title: 'An event is published with no subscriber',
  severity: 'info',
  remedy: 'Subscribe to it on the same bus, or remove the publish if nothing needs it.',
  check(trace, { report, unlessExplained }) {
    const heard = new Set<string>();
    const firstNames = new Map<string, string>();
    const varied = new Set<string>();

    const reportPublishes = (channel: Channel): Work => {
      const { bus, event, publishes } = channel;
      // Names that carry an id, such as `reply:17`, are one fault.
      const key = `${bus.type.id} ${event.name.replace(/[\da-f-]{8,}|\d+/gi, '#')}`;
      const reportOne = (publish: PublishRecord, run?: ThinnedRunRecord): void => {
        if (!firstNames.has(key)) firstNames.set(key, event.name);
        else if (firstNames.get(key) !== event.name) varied.add(key);
        report(key, {
          publish,
          run,
          count: run?.count ?? 1,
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
      };
      let areAllByApp = true;
      return [
        forEach(publishes, (publish) => {
          if (madeByApp(publish)) reportOne(publish);
          else areAllByApp = false;
        }),
        // Who made the thinned publishes is not known. They count where every kept one is the app's.
        forEach(ownRuns(channel), (run) => {
          if (areAllByApp) reportOne(publishes[0]!, run);
        }),
      ];
    };

    return [
      forEach(trace.channels, (channel) => {
        if (channel.heard) heard.add(inContext(channel));
      }),
      forEach(trace.channels, (channel) => {
        if (channel.publishes.length === 0 || channel.heard || channel.uncertain || hadSubscriber(channel))
          return;
        // Of many models of one class, it is usual that only some are watched.
        if (channel.bus.type.kind === 'emitter' && heard.has(inContext(channel))) return;
        unlessExplained(channel, () => reportPublishes(channel));
      }),
    ];
  },
});

/** Deliveries can be missing for other reasons: they are yet to arrive, or their batch was lost. */
function hadSubscriber({ publishes, subscriptions }: Channel): boolean {
  const first = microseconds(publishes[0]!.time);
  const last = microseconds(publishes.at(-1)!.time);
  return subscriptions.some(
    ({ adopted, subscribedAt, unsubscribedAt = Infinity }) =>
      (adopted || microseconds(subscribedAt) < last) && microseconds(unsubscribedAt) > first,
  );
}
