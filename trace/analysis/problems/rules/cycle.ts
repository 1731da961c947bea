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
    const before = recurrences.get(loop[0]!) ?? { rounds: 1, unchanged: 1 };
    const rounds = before.rounds + 1;
    const unchanged = loop[0]!.payload === publish.payload ? before.unchanged + 1 : 1;
    recurrences.set(publish, { rounds, unchanged });
    if (unchanged < ROUNDS_UNCHANGED && rounds < (loop.length > 1 ? ROUNDS_THROUGH_OTHERS : ROUNDS_DIRECT))
      continue;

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
