import type { TraceSource } from '../../store/records.ts';
import { runToEnd } from '../../store/run-to-end.ts';
import { type Block, cutIntoBlocks } from './blocks.ts';
import type { Statistics, StatisticsScope, SubscriberStatistics } from './statistics.ts';
import { TraceTally } from './trace-tally.ts';

/** Runs, subscriptions or rows between two pauses. */
const STEP = 50;

/** Each block keeps the tally for the latest scope only. */
const tallies = new WeakMap<Block, { scope: StatisticsScope; tally: TraceTally }>();

function tallyOf(block: Block, scope: StatisticsScope): TraceTally {
  const latest = tallies.get(block);
  if (latest?.scope === scope) return latest.tally;
  const tally = new TraceTally(scope);
  for (const publish of block) tally.addPublish(publish);
  tallies.set(block, { scope, tally });
  return tally;
}

function* inSteps<Each>(items: Iterable<Each>, visit: (item: Each) => void): Generator<void> {
  let work = 0;
  for (const item of items) {
    if (++work % STEP === 0) yield;
    visit(item);
  }
}

/** The statistics of a whole trace, or of a part of it, at once. */
export function statisticsOf(source: TraceSource, scope: StatisticsScope = {}): Statistics {
  return runToEnd(countStatistics(source, scope));
}

/**
 * Counts the records that the source holds at the first step, and pauses often. The source may change meanwhile. Given
 * the blocks of a `LiveBlocks` and the same scope as before, it reads only the publishes of the blocks that are new.
 */
export function* countStatistics(
  source: TraceSource,
  scope: StatisticsScope,
  blocks: readonly Block[] = cutIntoBlocks(source.publishes),
): Generator<void, Statistics> {
  const runs = source.thinnedRuns.slice();
  const subscriptions = [...source.subscriptions];
  const whole = new TraceTally(scope);
  for (const block of blocks) yield whole.absorb(tallyOf(block, scope));
  yield* inSteps(runs, (run) => whole.addRun(run));
  yield* inSteps(subscriptions, (subscription) => whole.addSubscription(subscription));
  const subscribers: SubscriberStatistics[] = [];
  yield* inSteps(whole.subscribers.values(), (tally) => subscribers.push(tally.finish()));
  return {
    events: whole.events.sort((a, b) => b.publishes - a.publishes),
    subscribers: subscribers.sort((a, b) => (b.times?.self ?? -1) - (a.times?.self ?? -1)),
  };
}
