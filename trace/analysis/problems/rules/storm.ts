import type { EventRecord, PublishRecord } from '../../../store/records.ts';
import { formatCount } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import { publishOwner } from '../../app-traffic/ownership.ts';
import { type Channel, madeByApp } from '../channels.ts';
import { isUnderFakeTimers } from '../fake-timers.ts';
import { sitesOf } from '../problem.ts';
import { forEachRate } from '../publish-rates.ts';
import { defineRule } from '../rule.ts';
import { forEach, type Work } from '../work.ts';
import { collectCyclingEvents, MAX_CAUSES } from './cycle.ts';

const PER_SECOND = 500;

export const storm = defineRule({
  kind: 'storm',
  title: 'An event is published hundreds of times a second',
  severity: 'warning',
  remedy: 'Publish once for a batch of changes, or throttle the publisher.',
  check(trace, { report }) {
    const cycling = new Set<EventRecord>();
    const storming = new Set<Channel>();

    const noteIfStorming = (channel: Channel): Work => {
      if (cycling.has(channel.event) || !mayStorm(channel)) return;
      return forEachRate(channel, ({ rate }) => {
        if (rate >= PER_SECOND) storming.add(channel);
      });
    };

    /** A storm's effects come as thick as it does, and are not a second fault. */
    const isEcho = (publish: PublishRecord): boolean => {
      const causes = causesOf(publish);
      if (trace.mayHaveLostCause(causes.at(-1) ?? publish)) return true;
      return causes.some(
        (cause) =>
          cycling.has(cause.event) || (cause.event !== publish.event && storming.has(trace.channelOf(cause))),
      );
    };

    const reportStorms = (channel: Channel): Work => {
      let isUnderWay = false;
      return forEachRate(channel, ({ publish, run, rate, estimated }) => {
        const begins = !isUnderWay;
        isUnderWay = rate >= PER_SECOND || (isUnderWay && rate > PER_SECOND / 2);
        if (rate < PER_SECOND || (publish && (!isAppsPace(publish) || isEcho(publish)))) return;
        report(String(channel.event.id), {
          publish,
          run,
          count: begins ? 1 : 0,
          weight: rate,
          describe: () => ({
            message: estimated
              ? `${eventName(channel.event)} was published about ${formatCount(rate)} times within a second, counting thinned publishes, whose publishers are not known.`
              : `${eventName(channel.event)} was published ${formatCount(rate)} times within a second.`,
            sites: sitesOf('published', publish?.stack.site),
          }),
        });
      });
    };

    return [
      collectCyclingEvents(trace, cycling),
      forEach(trace.channels, noteIfStorming),
      forEach(storming, reportStorms),
    ];
  },
});

function mayStorm({ publishes, thinned, heard, uncertain }: Channel): boolean {
  const count = thinned.reduce((sum, share) => sum + share.count, publishes.length);
  const [first] = publishes;
  return count >= PER_SECOND && (heard || uncertain || (first !== undefined && madeByApp(first)));
}

/** A stream's chunks and the browser's events come as fast as they must, and fake timers squeeze minutes into a moment. */
function isAppsPace(publish: PublishRecord): boolean {
  if (isUnderFakeTimers(publish.stack)) return false;
  const owner = publishOwner(publish);
  if (owner === 'unknown') return publish.untraced === undefined;
  return owner === 'app' && !publish.stack.sites[0]?.file.startsWith('node:');
}

function causesOf(publish: PublishRecord): PublishRecord[] {
  const causes: PublishRecord[] = [];
  for (let { cause } = publish; cause && causes.length < MAX_CAUSES; cause = cause.publish.cause)
    causes.push(cause.publish);
  return causes;
}
