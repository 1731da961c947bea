/** The runs of subscribers, as a list from each block, for finding those that were under way at an instant. */
import { partitionPoint } from '../../../../store/by-time.ts';
import type { BusRecord, DeliveryRecord } from '../../../../store/records.ts';
import type { Block } from '../../../blocks/blocks.ts';
import { remembered } from '../../../blocks/memo.ts';
import { trafficIn } from '../../block-traffic.ts';
import { microseconds } from '../../channels.ts';
import { append } from './copies.ts';
import { unnumbered } from './telling-names.ts';

/** By start, and not empty. */
export type Runs = readonly DeliveryRecord[];

export const startOf = ({ publish, wait }: DeliveryRecord): number => microseconds(publish.time + wait);
export const keyOf = ({ context }: BusRecord, part: string | number): string => `${context.id} ${part}`;

const byStart = (a: DeliveryRecord, b: DeliveryRecord): number =>
  startOf(a) - startOf(b) || a.publish.time - b.publish.time || a.publish.id - b.publish.id;

/** The heard parts of a block's channels, grouped by context and event. */
export const partsByEventIn = remembered((block: Block) => {
  const groups = new Map<string, Block[]>();
  for (const { bus, event, publishes, heard } of trafficIn(block).parts)
    if (heard) append(groups, keyOf(bus, event.id), publishes);
  return [...groups.values()];
});

export const runsOf = remembered((parts: readonly Block[]): Runs =>
  parts
    .flat()
    .flatMap(({ deliveries }) => deliveries)
    .sort(byStart),
);

/** Those that returned a promise, by context and the subscriber's name. */
export const asyncRunsIn = remembered((block: Block): ReadonlyMap<string, Runs> => {
  const byName = new Map<string, DeliveryRecord[]>();
  for (const { bus, deliveries } of block) {
    for (const run of deliveries)
      if (run.settledAfter !== undefined) append(byName, keyOf(bus, unnumbered(run.subscription.name)), run);
  }
  for (const runs of byName.values()) runs.sort(byStart);
  return byName;
});

/** The last `count` runs to start by `time`, which is in microseconds. */
export function latestRuns(lists: readonly Runs[], time: number, count: number): DeliveryRecord[] {
  let latest: DeliveryRecord[] = [];
  for (const runs of lists.toReversed()) {
    const isTooEarly = latest.length === count && byStart(runs.at(-1)!, latest[0]!) < 0;
    if (isTooEarly || startOf(runs[0]!) > time) continue;
    const end = partitionPoint(runs, (run) => startOf(run) <= time);
    latest = runs
      .slice(Math.max(end - count, 0), end)
      .concat(latest)
      .sort(byStart)
      .slice(-count);
  }
  return latest;
}
