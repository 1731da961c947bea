/** A flood may repeat one occurrence a million times. These keep the few that stand for the rest, block by block. */
import type { SubscriptionRecord } from '../../store/records.ts';
import type { Block } from '../blocks/blocks.ts';
import { Memo } from '../blocks/memo.ts';
import { type PublishChain, WORTH_REMEMBERING } from '../blocks/publish-chain.ts';
import { type Findings, type Occurrence, timeOf } from './findings.ts';

/** An occurrence as data alone: a remembered `describe` would keep its whole scan alive. */
export interface Sighting extends Omit<Occurrence, 'describe' | 'severity'> {
  /** Equal for those that the rule treats alike. */
  readonly likeness?: string;
}

/** Of those that are alike and in the same scopes, keeps the earliest and the heaviest. Order and counts are kept. */
export function condense<Each extends Sighting>(sightings: readonly Each[], findings: Findings): Each[] {
  const groups = new Map<string | undefined, { earliest: Each; heaviest: Each; count: number }[]>();
  for (const sighting of sightings) {
    let byStanding = groups.get(sighting.likeness);
    if (!byStanding) groups.set(sighting.likeness, (byStanding = []));
    const standing = findings.standingOf(sighting);
    byStanding[standing] ??= { earliest: sighting, heaviest: sighting, count: 0 };
    const group = byStanding[standing];
    group.count += sighting.count ?? 1;
    if (timeOf(sighting) < timeOf(group.earliest)) group.earliest = sighting;
    if ((sighting.weight ?? 0) > (group.heaviest.weight ?? 0)) group.heaviest = sighting;
  }
  const counts = new Map<Each, number>();
  for (const { earliest, heaviest, count } of [...groups.values()].flat())
    counts.set(earliest, 0).set(heaviest, count);
  return sightings.filter((each) => counts.has(each)).map((each) => ({ ...each, count: counts.get(each)! }));
}

/** Condenses and remembers what `list` finds in a block, which must rest on nothing but the block. */
export function condensing<Each extends Sighting>(
  list: (block: Block) => Each[],
): (block: Block, findings: Findings) => readonly Each[] {
  const memo = new Memo<Each[]>();
  return (block, findings) => memo.get(block, findings.premise, () => condense(list(block), findings));
}

type PublishSighting = Sighting & { readonly publish: Block[number] };

const byPart = new Memo<PublishSighting[]>();

/** One occurrence for each of the publishes, condensed, and then the `others`. */
export function* eachOf(
  publishes: PublishChain,
  subscription: SubscriptionRecord | undefined,
  others: readonly PublishSighting[],
  findings: Findings,
): Generator<PublishSighting> {
  // The subscription may be younger than the publishes, and its site still resolving.
  const site = subscription?.stack.site;
  const premise = [...findings.premise, subscription?.id, subscription?.name, site?.id, site?.resolving];
  for (const part of publishes.parts) {
    const list = () => part.map((publish) => ({ publish, subscription }));
    if (part.length < WORTH_REMEMBERING) yield* list();
    else yield* byPart.get(part, premise, () => condense(list(), findings));
  }
  yield* others;
}
