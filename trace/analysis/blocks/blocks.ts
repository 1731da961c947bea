import { firstAfter, firstFrom, partitionPoint } from '../../store/by-time.ts';
import { allEffects, enclosingDelivery } from '../../store/causes.ts';
import { changedPublishes } from '../../store/changed-publishes.ts';
import type { PublishRecord, StoreChange, TraceSource } from '../../store/records.ts';

/**
 * Consecutive publishes, at least one. Another array takes its place when any of them changes, so whatever is worked
 * out from a block can be remembered for as long as the block lives.
 */
export type Block = readonly PublishRecord[];

/** What is remembered of a block may rest on this many causes above each publish, and on the publishes inside it. */
export const MAX_CAUSES = 32;

const BLOCK_SIZE = 4096;

/** Publishes of one instant stay together, so that a time tells the block. */
export function cutIntoBlocks(publishes: readonly PublishRecord[], size = BLOCK_SIZE): Block[] {
  const blocks: Block[] = [];
  for (let from = 0; from < publishes.length;) {
    const last = publishes[Math.min(from + size, publishes.length) - 1]!;
    const to = firstAfter(publishes, last.time, from);
    blocks.push(publishes.slice(from, to));
    from = to;
  }
  return blocks;
}

/** The time from `start` until the next slot's. The first slot has all that is earlier too. */
interface Slot {
  readonly start: number;
  /** Undefined once it is out of date. */
  block: Block | undefined;
}

/** A source's publishes as blocks, of which a change replaces only those that it touches. */
export class LiveBlocks {
  readonly dispose: () => void;
  readonly #source: TraceSource;
  readonly #size: number;
  #slots: Slot[] = [];

  constructor(source: TraceSource, size = BLOCK_SIZE) {
    this.#source = source;
    this.#size = size;
    this.dispose = source.watch((change) => this.#take(change));
  }

  /** Later changes leave the returned list as it is. */
  current(): Block[] {
    const { publishes } = this.#source;
    const recut = (at: number): Block[] => {
      const from = at === 0 ? 0 : firstFrom(publishes, this.#slots[at]!.start);
      const to = firstFrom(publishes, this.#slots[at + 1]?.start ?? Infinity);
      return cutIntoBlocks(publishes.slice(from, to), this.#size);
    };
    const blocks =
      this.#slots.length === 0
        ? recut(0)
        : this.#slots.flatMap(({ block }, at) => (block ? [block] : recut(at)));
    this.#slots = blocks.map((block) => ({ start: block[0]!.time, block }));
    return blocks;
  }

  #take(change: StoreChange): void {
    const { reset, added, evicted } = change;
    const changed = changedPublishes(this.#source, change);
    if (reset || changed.length >= this.#source.publishes.length) this.#slots = [];
    if (this.#slots.length === 0) return;
    for (const publish of [...added, ...changed]) {
      this.#touch(publish);
      const outer = enclosingDelivery(publish);
      if (outer) this.#touch(outer.publish);
    }
    // A map's iteration takes in what is added meanwhile, so each publish is reached by its shortest way.
    const depths = new Map([...changed, ...evicted].map((publish) => [publish, 0]));
    for (const [publish, depth] of depths) {
      this.#touch(publish);
      if (depth === MAX_CAUSES) continue;
      for (const effect of allEffects(publish)) if (!depths.has(effect)) depths.set(effect, depth + 1);
    }
  }

  #touch({ time }: PublishRecord): void {
    const after = partitionPoint(this.#slots, ({ start }) => start <= time);
    this.#slots[Math.max(0, after - 1)]!.block = undefined;
  }
}
