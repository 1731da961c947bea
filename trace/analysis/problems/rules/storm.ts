import type { PublishRecord } from '../../../store/records.ts';
import { formatCount } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import { publishOwner } from '../../app-traffic/ownership.ts';
import { type Channel, madeByApp } from '../channels.ts';
import { isUnderFakeTimers } from '../fake-timers.ts';
import { sitesOf } from '../problem.ts';
import { ratesOf } from '../publish-rates.ts';
import type { Scan } from '../rule.ts';

const PER_SECOND = 500;
const MAX_CAUSES = 32;

/** A stream's chunks and the browser's events come as fast as they must, and fake timers squeeze minutes into a moment. */
function isAppsPace(publish: PublishRecord): boolean {
  if (isUnderFakeTimers(publish.stack)) return false;
  const owner = publishOwner(publish);
  if (owner === 'unknown') return publish.untraced === undefined;
  return owner === 'app' && !publish.stack.sites[0]?.file.startsWith('node:');
}

export function* storm({ channels, findings, cycling }: Scan): Generator<void> {
  const storming = new Set<Channel>();
  for (const channel of channels.all) {
    yield;
    const count = channel.thinned.reduce((sum, share) => sum + share.count, channel.publishes.length);
    if (count < PER_SECOND || cycling.has(channel.event)) continue;
    const [first] = channel.publishes;
    if (!channel.heard && !channel.uncertain && !(first && madeByApp(first))) continue;
    for (const { rate } of ratesOf(channel)) {
      yield;
      if (rate < PER_SECOND) continue;
      storming.add(channel);
      break;
    }
  }

  /** A storm's effects come as thick as it does, and are not a second fault. */
  const isEcho = (publish: PublishRecord): boolean => {
    let cause = publish.cause?.publish;
    for (let steps = 0; cause && steps < MAX_CAUSES; steps++, cause = cause.cause?.publish) {
      if (cycling.has(cause.event)) return true;
      if (cause.event !== publish.event && storming.has(channels.of(cause))) return true;
    }
    return false;
  };

  for (const channel of storming) {
    let raging = false;
    for (const { publish, run, rate, estimated } of ratesOf(channel)) {
      yield;
      const begins = !raging;
      raging = rate >= PER_SECOND || (raging && rate > PER_SECOND / 2);
      if (rate < PER_SECOND || (publish && (!isAppsPace(publish) || isEcho(publish)))) continue;
      findings.add('storm', String(channel.event.id), {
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
    }
  }
}
