import type { EventRecord, PublishRecord } from '../../../store/records.ts';
import { formatCount } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import { publishOwner } from '../../app-traffic/ownership.ts';
import { type Block, MAX_CAUSES } from '../../blocks/blocks.ts';
import { Memo, type Premise, remembered } from '../../blocks/memo.ts';
import { type Channel, madeByApp } from '../channels.ts';
import { condense, type Sighting } from '../condense.ts';
import { isUnderFakeTimers } from '../fake-timers.ts';
import { sitesOf } from '../problem.ts';
import { ceilingOf, premiseOf, type Rate, ratesIn, type Stretch, stretchesOf } from '../publish-rates.ts';
import type { Scan } from '../rule.ts';

const PER_SECOND = 500;

type Gust = Sighting & Rate & { readonly count: number };

/** What a stretch has of a storm, and whether that still rages at its end. */
interface Gusts {
  readonly sightings: readonly Gust[];
  readonly raging: boolean;
}

const thickStretches = new Memo<boolean>();
const gustsByStretch = new Memo<Gusts>();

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

const eventsAbove = remembered((part: Block) => {
  const events = new Set<EventRecord>();
  for (const publish of part) for (const { event } of causesOf(publish)) events.add(event);
  return [...events];
});

const isThick = (stretch: Stretch): boolean =>
  ceilingOf(stretch) >= PER_SECOND &&
  thickStretches.get(stretch.owner, premiseOf(stretch), () =>
    ratesIn(stretch).some(({ rate }) => rate >= PER_SECOND),
  );

function* stormingChannels({ channels, cycling }: Scan): Generator<void, Set<Channel>> {
  const storming = new Set<Channel>();
  for (const channel of channels.all) {
    yield;
    const count = channel.thinned.reduce((sum, share) => sum + share.count, channel.publishes.length);
    if (count < PER_SECOND || cycling.has(channel.event)) continue;
    const { first } = channel.publishes;
    if (!channel.heard && !channel.uncertain && !(first && madeByApp(first))) continue;
    for (const stretch of stretchesOf(channel)) {
      yield;
      if (!isThick(stretch)) continue;
      storming.add(channel);
      break;
    }
  }
  return storming;
}

export function* storm(scan: Scan): Generator<void> {
  const { channels, findings, cycling } = scan;
  const storming = yield* stormingChannels(scan);
  const stormingBuses = new Map<EventRecord, string>();
  for (const { event, bus } of storming)
    stormingBuses.set(event, `${stormingBuses.get(event) ?? ''} ${bus.id}`);

  /** A storm's effects come as thick as it does, and are not a second fault. */
  const isEcho = (publish: PublishRecord): boolean =>
    causesOf(publish).some(
      (cause) =>
        cycling.has(cause.event) || (cause.event !== publish.event && storming.has(channels.of(cause))),
    );
  const echoPremise = ({ series }: Stretch): Premise =>
    series
      .flatMap(({ kept }) => (kept ? eventsAbove(kept) : []))
      .map((event) => cycling.has(event) || stormingBuses.get(event));

  const gustsIn = (stretch: Stretch, wasRaging: boolean): Gusts => {
    const sightings: Gust[] = [];
    let raging = wasRaging;
    for (const { publish, run, rate, estimated } of ratesIn(stretch)) {
      const begins = !raging;
      raging = rate >= PER_SECOND || (raging && rate > PER_SECOND / 2);
      if (rate < PER_SECOND || (publish && (!isAppsPace(publish) || isEcho(publish)))) continue;
      sightings.push({ publish, run, rate, estimated, count: begins ? 1 : 0, weight: rate });
    }
    return { sightings: condense(sightings, findings), raging };
  };

  for (const channel of storming) {
    let raging = false;
    for (const stretch of stretchesOf(channel)) {
      yield;
      const premise = [raging, ...findings.premise, ...premiseOf(stretch), ...echoPremise(stretch)];
      const gusts: Gusts = gustsByStretch.get(stretch.owner, premise, () => gustsIn(stretch, raging));
      raging = gusts.raging;
      for (const { publish, run, count, rate, estimated } of gusts.sightings) {
        findings.add('storm', String(channel.event.id), {
          publish,
          run,
          count,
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
}
