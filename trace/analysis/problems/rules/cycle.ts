import { partitionPoint } from '../../../store/by-time.ts';
import { delayAfter } from '../../../store/causes.ts';
import type { PublishRecord } from '../../../store/records.ts';
import { formatCount } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import { type Block, MAX_CAUSES } from '../../blocks/blocks.ts';
import { Memo, remembered } from '../../blocks/memo.ts';
import { condense, type Sighting } from '../condense.ts';
import { sitesOf } from '../problem.ts';
import type { Scan } from '../rule.ts';

const ROUNDS_UNCHANGED = 3;
const ROUNDS_THROUGH_OTHERS = 5;
/** An event that publishes itself with a new payload is most often a walk down a tree. */
const ROUNDS_DIRECT = 50;
/** In milliseconds: above the 4 to which browsers stretch a timer of 0, and below a frame at 144 Hz. */
const PACE = 6;

interface Recurrence {
  readonly rounds: number;
  /** How many rounds in a row had this payload. */
  readonly unchanged: number;
}

interface Round extends Recurrence {
  readonly reported: boolean;
}

interface Cycle extends Sighting {
  readonly publish: PublishRecord;
  readonly loop: readonly PublishRecord[];
  /** The loop's events. */
  readonly likeness: string;
  /** Its rounds. */
  readonly weight: number;
}

type Rounds = ReadonlyMap<PublishRecord, Round>;

const byBlock = new Memo<{ readonly rounds: Rounds; readonly cycles: readonly Cycle[] }>();

/** The publishes of earlier blocks that this one's loops go through. */
const loopedBefore = remembered((block: Block) => {
  const earlier = new Set<PublishRecord>();
  for (const publish of block)
    for (const cause of loopTo(publish) ?? []) if (cause.time < block[0]!.time) earlier.add(cause);
  return [...earlier];
});

export function* cycle({ channels: { blocks }, findings, cycling }: Scan): Generator<void> {
  const roundsByBlock: Rounds[] = [];
  const earlierRound = (publish: PublishRecord): Round | undefined =>
    roundsByBlock[partitionPoint(blocks, (block) => block[0]!.time <= publish.time) - 1]?.get(publish);
  for (const block of blocks) {
    yield;
    const inherited = loopedBefore(block)
      .map(earlierRound)
      .flatMap((round) => [round?.rounds, round?.unchanged, round?.reported]);
    const found = byBlock.get(block, [...findings.premise, ...inherited], () => {
      const { rounds, cycles } = followRounds(block, earlierRound);
      return { rounds, cycles: condense(cycles, findings) };
    });
    roundsByBlock.push(found.rounds);
    for (const sighting of found.cycles) {
      const { publish, loop, likeness, weight } = sighting;
      for (const { event } of loop) cycling.add(event);
      findings.add('cycle', likeness, {
        ...sighting,
        describe: () => ({
          message: `${eventName(publish.event)} sets itself off (${[...loop, publish].map(({ event }) => eventName(event)).join(' → ')}), ${formatCount(weight)} times in one chain.`,
          sites: sitesOf('published', ...[...loop.slice(1), publish].map(({ stack }) => stack.site)),
        }),
      });
    }
  }
}

function followRounds(block: Block, earlierRound: (publish: PublishRecord) => Round | undefined) {
  const own = new Map<PublishRecord, Round>();
  const roundOf = (publish: PublishRecord): Round | undefined => own.get(publish) ?? earlierRound(publish);
  const cycles: Cycle[] = [];
  for (const publish of block) {
    const loop = loopTo(publish);
    if (!loop) continue;
    const hops = [...loop.slice(1), publish].filter(({ causeVia }) => causeVia);
    if (hops.length > 0 && isPolling(loop, hops, publish)) continue;
    const before = roundOf(loop[0]!) ?? { rounds: 1, unchanged: 1 };
    const rounds = before.rounds + 1;
    const unchanged = loop[0]!.payload === publish.payload ? before.unchanged + 1 : 1;
    const reported = isTooOften({ rounds, unchanged }, loop, hops);
    own.set(publish, { rounds, unchanged, reported });
    if (!reported) continue;
    const continues = loop.some((each) => roundOf(each)?.reported);
    const likeness = [...new Set(loop.map(({ event }) => event.id))].sort((a, b) => a - b).join();
    cycles.push({ publish, loop, likeness, count: continues ? 0 : 1, weight: rounds });
  }
  return { rounds: own, cycles };
}

/** `hops` are the publishes of the round that were made off their cause's stack. */
function isPolling(
  loop: readonly PublishRecord[],
  hops: readonly PublishRecord[],
  end: PublishRecord,
): boolean {
  if (loop.every(({ event }) => event === end.event)) return true;
  // A frame's work may leave next to no wait before the next frame.
  if (hops.length === 1) return end.time - loop[0]!.time >= PACE;
  return hops.some((hop) => delayAfter(hop.cause!, hop) >= PACE);
}

function isTooOften(
  { rounds, unchanged }: Recurrence,
  loop: readonly PublishRecord[],
  hops: readonly PublishRecord[],
): boolean {
  // Jobs that are handed to a worker one at a time go round too, each with a payload of its own.
  if (hops.some(({ causeVia }) => causeVia === 'message')) return unchanged >= ROUNDS_THROUGH_OTHERS;
  if (hops.length === 0 && unchanged >= ROUNDS_UNCHANGED) return true;
  return rounds >= (loop.length > 1 ? ROUNDS_THROUGH_OTHERS : ROUNDS_DIRECT);
}

/** The causes of a publish, from the nearest one of the same event on the same bus. */
function loopTo(publish: PublishRecord): PublishRecord[] | undefined {
  if (!publish.cause) return undefined;
  const causes: PublishRecord[] = [];
  for (let cause = publish.cause.publish; causes.push(cause) <= MAX_CAUSES; cause = cause.cause.publish) {
    if (cause.event === publish.event && cause.bus === publish.bus) return causes.reverse();
    if (!cause.cause) break;
  }
  return undefined;
}
