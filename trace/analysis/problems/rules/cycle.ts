import { delayAfter } from '../../../store/causes.ts';
import type { EventRecord, PublishRecord } from '../../../store/records.ts';
import { formatCount } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import { sitesOf } from '../problem.ts';
import { defineRule } from '../rule.ts';
import type { TraceIndex } from '../trace-index.ts';
import { forEach, type Work } from '../work.ts';

/** How many causes above a publish are looked through. */
export const MAX_CAUSES = 32;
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

/** A publish that has set itself off too often. */
interface Cycle {
  readonly publish: PublishRecord;
  readonly loop: readonly PublishRecord[];
  readonly rounds: number;
  /** An earlier round of the same chain was already too many. */
  readonly continues: boolean;
}

export const cycle = defineRule({
  kind: 'cycle',
  title: 'An event sets itself off',
  severity: 'error',
  remedy: 'Publish only when the value has really changed, or let one side update without publishing.',
  check(trace, { report }) {
    return forEachCycle(trace, ({ publish, loop, rounds, continues }) => {
      const events = [...new Set(loop.map(({ event }) => event.id))].sort((a, b) => a - b);
      report(events.join(), {
        publish,
        count: continues ? 0 : 1,
        weight: rounds,
        describe: () => ({
          message: `${eventName(publish.event)} sets itself off (${[...loop, publish].map(({ event }) => eventName(event)).join(' → ')}), ${formatCount(rounds)} times in one chain.`,
          sites: sitesOf('published', ...[...loop.slice(1), publish].map(({ stack }) => stack.site)),
        }),
      });
    });
  },
});

/** Adds the events that go round in a cycle to `events`, for the rules that leave a cycle's symptoms alone. */
export const collectCyclingEvents = (trace: TraceIndex, events: Set<EventRecord>): Work =>
  forEachCycle(trace, ({ loop }) => {
    for (const { event } of loop) events.add(event);
  });

function forEachCycle({ publishes }: TraceIndex, visit: (cycle: Cycle) => void): Work {
  const roundOf = new Map<PublishRecord, Round>();
  return forEach(publishes, (publish) => {
    const loop = loopTo(publish);
    if (!loop) return;
    const hops = [...loop.slice(1), publish].filter(({ causeVia }) => causeVia);
    if (hops.length > 0 && isPolling(loop, hops, publish)) return;
    const before = roundOf.get(loop[0]!) ?? { rounds: 1, unchanged: 1 };
    const rounds = before.rounds + 1;
    const unchanged = loop[0]!.payload === publish.payload ? before.unchanged + 1 : 1;
    const reported = isTooOften({ rounds, unchanged }, loop, hops);
    roundOf.set(publish, { rounds, unchanged, reported });
    if (reported)
      visit({ publish, loop, rounds, continues: loop.some((each) => roundOf.get(each)?.reported) });
  });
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
