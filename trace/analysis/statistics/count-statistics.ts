import type { TraceSource } from '../../store/records.ts';
import { runToEnd } from '../../store/run-to-end.ts';
import { type Block, cutIntoBlocks } from '../blocks/blocks.ts';
import { Memo, serialOf } from '../blocks/memo.ts';
import type { Statistics, StatisticsScope, SubscriberStatistics } from './statistics.ts';
import { TraceTally } from './trace-tally.ts';

/** Large, since each block keeps a distribution for each of its subscribers. */
export const STATISTICS_BLOCK_SIZE = 16_384;

/** Runs, subscriptions or rows between two pauses. */
const STEP = 50;

const byBlock = new Memo<TraceTally>();

function tallyOf(block: Block, scope: StatisticsScope): TraceTally {
  return byBlock.get(block, [serialOf(scope)], () => {
    const tally = new TraceTally(scope);
    for (const publish of block) tally.addPublish(publish);
    return tally;
  });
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
  blocks: readonly Block[] = cutIntoBlocks(source.publishes, STATISTICS_BLOCK_SIZE),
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
