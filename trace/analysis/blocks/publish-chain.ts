import { partitionPoint } from '../../store/by-time.ts';
import type { PublishRecord } from '../../store/records.ts';
import type { Block } from './blocks.ts';
import { remembered } from './memo.ts';

type Test = (publish: PublishRecord) => boolean;

/** Remembering costs more than going through fewer publishes than these again. */
export const WORTH_REMEMBERING = 16;

const sieveOf = remembered((test: Test) =>
  remembered((part: Block) => (part.every(test) ? part : part.filter(test))),
);

/** Publishes by time, as a part from each block. Making one costs the number of its parts. */
export class PublishChain {
  readonly parts: Block[] = [];
  /** How many publishes lie before the end of each part. */
  readonly #ends: number[] = [];

  get length(): number {
    return this.#ends.at(-1) ?? 0;
  }

  get first(): PublishRecord | undefined {
    return this.parts[0]?.[0];
  }

  get last(): PublishRecord | undefined {
    return this.parts.at(-1)?.at(-1);
  }

  append(part: Block): void {
    if (part.length === 0) return;
    this.#ends.push(this.length + part.length);
    this.parts.push(part);
  }

  at(index: number): PublishRecord | undefined {
    const part = partitionPoint(this.#ends, (end) => end <= index);
    return this.parts[part]?.[index - (this.#ends[part - 1] ?? 0)];
  }

  /** How many pass `before`, where all such publishes come first. */
  countBefore(before: Test): number {
    const part = partitionPoint(this.parts, (each) => before(each.at(-1)!));
    return (this.#ends[part - 1] ?? 0) + partitionPoint(this.parts[part] ?? [], before);
  }

  /** The answers are remembered for each `test`, so pass a function that lasts. */
  where(test: Test): PublishChain {
    const chain = new PublishChain();
    const sieve = sieveOf(test);
    for (const part of this.parts)
      chain.append(part.length < WORTH_REMEMBERING ? part.filter(test) : sieve(part));
    return chain;
  }

  *[Symbol.iterator](): Generator<PublishRecord> {
    for (const part of this.parts) yield* part;
  }
}
