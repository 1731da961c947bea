import type { DeliveryRecord, SubscriptionRecord } from '../../../store/records.ts';
import { formatDuration } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import type { Block } from '../../blocks/blocks.ts';
import { Memo, remembered, serialOf } from '../../blocks/memo.ts';
import { resolutionOf } from '../../publish-times.ts';
import { microseconds, subscriberKey } from '../channels.ts';
import { condense, type Sighting } from '../condense.ts';
import type { Description } from '../findings.ts';
import { sitesOf } from '../problem.ts';
import type { Scan } from '../rule.ts';
import { areSideBySide } from '../side-by-side.ts';

/** A run is compared with only so many of those under way, the latest. */
const MAX_COMPARED = 8;

const startOf = ({ publish, wait }: DeliveryRecord): number =>
  microseconds(publish.time) + microseconds(wait);
const endOf = (run: DeliveryRecord): number => startOf(run) + microseconds(run.settledAfter!);

/** A run that was rejected, as an aborted one is, has no result to leave behind. */
const leavesResult = ({ subscription, settledAfter, outcome }: DeliveryRecord): boolean =>
  settledAfter !== undefined && outcome === 'ok' && !subscription.stack.site?.library;

interface Race extends Sighting {
  readonly likeness: string;
  readonly earlier: DeliveryRecord;
  readonly later: DeliveryRecord;
}

/** The latest runs of each subscription, each with the serial of its block. */
type UnderWay = Map<SubscriptionRecord, readonly { readonly run: DeliveryRecord; readonly block: number }[]>;

const byBlock = new Memo<{ readonly races: readonly Race[]; readonly left: UnderWay }>();

const runnersIn = remembered((block: Block) => {
  const runners = new Set<SubscriptionRecord>();
  for (const { deliveries } of block)
    for (const run of deliveries) if (leavesResult(run)) runners.add(run.subscription);
  return [...runners];
});

export function* race({ channels, findings }: Scan): Generator<void> {
  const underWay: UnderWay = new Map();
  for (const block of channels.blocks) {
    yield;
    const runners = runnersIn(block);
    if (runners.length === 0) continue;
    const premise = [...findings.premise];
    for (const runner of runners)
      for (const each of underWay.get(runner) ?? []) premise.push(runner.id, each.block, each.run.publish.id);
    const found = byBlock.get(block, premise, () => {
      const { races, left } = racesIn(block, underWay);
      return { races: condense(races, findings), left };
    });
    for (const [subscription, runs] of found.left) underWay.set(subscription, runs);
    for (const each of found.races)
      findings.add('race', each.likeness, { ...each, describe: () => describe(each) });
  }
}

/** `left` is what is under way after the block, for the subscriptions that ran in it. */
function racesIn(block: Block, before: UnderWay): { races: Race[]; left: UnderWay } {
  const races: Race[] = [];
  const left: UnderWay = new Map();
  const serial = serialOf(block);
  for (const publish of block) {
    for (const later of publish.deliveries) {
      if (!leavesResult(later)) continue;
      const { subscription } = later;
      const runs = left.get(subscription) ?? before.get(subscription) ?? [];
      const open = runs.filter(({ run }) => endOf(run) > startOf(later)).slice(-MAX_COMPARED);
      left.set(subscription, [...open, { run: later, block: serial }]);
      const tick = microseconds(resolutionOf(publish));
      const earlier = open.findLast(
        ({ run }) =>
          endOf(run) > endOf(later) + tick && !areSideBySide(run.publish, runs.at(-1)!.run.publish, publish),
      )?.run;
      if (!earlier) continue;
      const likeness = `${subscription.event.id} ${subscriberKey(subscription)}`;
      races.push({ publish: earlier.publish, subscription, likeness, earlier, later });
    }
  }
  return { races, left };
}

function describe({ earlier, later }: Race): Description {
  const { publish, subscription } = later;
  const lag = formatDuration((endOf(earlier) - endOf(later)) / 1000, resolutionOf(publish));
  return {
    message: `Two runs of ${subscription.name} on ${eventName(publish.event)} overlapped, and the earlier ended ${lag} after the later, so its result may have replaced the newer one.`,
    sites: [
      ...sitesOf('subscribed', subscription.stack.site),
      ...sitesOf('published', earlier.publish.stack.site, publish.stack.site),
    ],
  };
}
