import { allEffects } from '../../trace/store/causes.ts';
import type { PublishRecord } from '../../trace/store/records.ts';

export interface CauseTree {
  /** Its causes from the top, the publish itself, and what it caused, depth first. */
  readonly links: readonly { publish: PublishRecord; level: number }[];
  /** How many causes lie above the first link. */
  readonly above: number;
  /** Some of what it caused is left out. */
  readonly truncated: boolean;
}

export function causeTree(publish: PublishRecord, maxCauses = 8, maxEffects = 40): CauseTree {
  const chain = [publish];
  while (chain[0]!.cause && chain.length <= maxCauses) chain.unshift(chain[0]!.cause.publish);
  const links = chain.map((each, level) => ({ publish: each, level }));
  const addEffects = (of: PublishRecord, level: number): boolean =>
    allEffects(of).every((effect) => {
      if (links.length === chain.length + maxEffects) return false;
      links.push({ publish: effect, level });
      return addEffects(effect, level + 1);
    });
  const truncated = !addEffects(publish, chain.length);
  let above = 0;
  for (let { cause } = chain[0]!; cause; cause = cause.publish.cause) above++;
  return { links, above, truncated };
}
