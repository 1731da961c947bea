import { firstAfter, firstFrom, partitionPoint } from '../../store/by-time.ts';
import { allEffects } from '../../store/causes.ts';
import { changedPublishes } from '../../store/changed-publishes.ts';
import type { PublishRecord, StoreChange, TraceSource } from '../../store/records.ts';

/**
 * Consecutive publishes, at least one. Another array takes its place when any of them changes, so a block's tally
 * holds for as long as the block lives.
 */
export type Block = readonly PublishRecord[];

/** Large, since each block keeps a distribution for each of its subscribers. */
const BLOCK_SIZE = 16_384;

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
    for (const publish of added) this.#touch(publish);
    for (const publish of [...changed, ...evicted]) {
      this.#touch(publish);
      // A filter may ask about the cause of a publish.
      for (const effect of allEffects(publish)) this.#touch(effect);
    }
  }

  #touch({ time }: PublishRecord): void {
    const after = partitionPoint(this.#slots, ({ start }) => start <= time);
    this.#slots[Math.max(0, after - 1)]!.block = undefined;
  }
}
