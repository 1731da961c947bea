import { delayAfter } from '../../../store/causes.ts';
import type { PublishRecord } from '../../../store/records.ts';
import { formatCount } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import { sitesOf } from '../problem.ts';
import type { Scan } from '../rule.ts';

const MAX_LOOP_LENGTH = 32;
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

export function* cycle({ channels, findings, cycling }: Scan): Generator<void> {
  const recurrences = new Map<PublishRecord, Recurrence>();
  const reported = new Set<PublishRecord>();
  for (const publish of channels.publishes) {
    yield;
    const loop = loopTo(publish);
    if (!loop) continue;
    const hops = [...loop.slice(1), publish].filter(({ causeVia }) => causeVia);
    if (hops.length > 0 && isPolling(loop, hops, publish)) continue;
    const before = recurrences.get(loop[0]!) ?? { rounds: 1, unchanged: 1 };
    const rounds = before.rounds + 1;
    const unchanged = loop[0]!.payload === publish.payload ? before.unchanged + 1 : 1;
    recurrences.set(publish, { rounds, unchanged });
    if (!isTooOften({ rounds, unchanged }, loop, hops)) continue;

    const events = new Set(loop.map(({ event }) => event));
    for (const event of events) cycling.add(event);
    const continues = loop.some((each) => reported.has(each));
    reported.add(publish);
    const key = [...events]
      .map(({ id }) => id)
      .sort((a, b) => a - b)
      .join();
    findings.add('cycle', key, {
      publish,
      count: continues ? 0 : 1,
      weight: rounds,
      describe: () => ({
        message: `${eventName(publish.event)} sets itself off (${[...loop, publish].map(({ event }) => eventName(event)).join(' → ')}), ${formatCount(rounds)} times in one chain.`,
        sites: sitesOf('published', ...[...loop.slice(1), publish].map(({ stack }) => stack.site)),
      }),
    });
  }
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
  for (
    let cause = publish.cause.publish;
    causes.push(cause) <= MAX_LOOP_LENGTH;
    cause = cause.cause.publish
  ) {
    if (cause.event === publish.event && cause.bus === publish.bus) return causes.reverse();
    if (!cause.cause) break;
  }
  return undefined;
}
