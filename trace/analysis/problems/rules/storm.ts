import type { PublishRecord } from '../../../store/records.ts';
import { formatCount } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import { type Channel, madeByApp, microseconds } from '../channels.ts';
import { sitesOf } from '../problem.ts';
import type { Scan } from '../rule.ts';

const PER_SECOND = 500;
const SECOND = 1_000_000;
const MAX_CAUSES = 32;

export function* storm({ channels, findings, cycling }: Scan): Generator<void> {
  const storming = new Set<Channel>();
  for (const channel of channels.all) {
    yield;
    if (channel.publishes.length < PER_SECOND || cycling.has(channel.event)) continue;
    if (!channel.heard && !channel.uncertain && !madeByApp(channel.publishes[0]!)) continue;
    for (const { rate } of withRates(channel.publishes)) {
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
    for (const { publish, rate } of withRates(channel.publishes)) {
      yield;
      const begins = !raging;
      raging = rate >= PER_SECOND || (raging && rate > PER_SECOND / 2);
      if (rate < PER_SECOND || isEcho(publish)) continue;
      findings.add('storm', String(channel.event.id), {
        publish,
        count: begins ? 1 : 0,
        weight: rate,
        describe: () => ({
          message: `${eventName(channel.event)} was published ${formatCount(rate)} times within a second.`,
          sites: sitesOf('published', publish.stack.site),
        }),
      });
    }
  }
}

/** Each publish, with how many fall in the second that it ends. */
function* withRates(
  publishes: readonly PublishRecord[],
): Generator<{ publish: PublishRecord; rate: number }> {
  for (let from = 0, to = 0; to < publishes.length; to++) {
    const publish = publishes[to]!;
    while (microseconds(publish.time) - microseconds(publishes[from]!.time) >= SECOND) from++;
    yield { publish, rate: to - from + 1 };
  }
}
