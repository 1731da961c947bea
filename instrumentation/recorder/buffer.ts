/** What the page keeps: sealed batches, as text, so that it is compact and refers to nothing. */
import { counts, takeDraft } from './draft.ts';
import { settings } from './settings.ts';

export interface Sealed {
  readonly text: string;
  /** The characters sealed before it, and up to its end: its `seq` is a position in the stream as well. */
  readonly start: number;
  readonly seq: number;
  readonly total: number;
  readonly publishes: number;
}

const BATCH_SIZE = 64_000;

export const buffer: Sealed[] = [];

let seq = 0;
let sealedTotal = 0;
let size = 0;

/** A batch is at most a tenth of the buffer, since the buffer drops whole batches. */
export function isDraftFull(): boolean {
  const { publishes, bufferSize } = settings.limits;
  return (
    counts.size > Math.min(BATCH_SIZE, bufferSize / 10) || (counts.total - sealedTotal) * 10 >= publishes
  );
}

export function seal(): void {
  if (!counts.size && counts.total === sealedTotal) return;
  const start = seq;
  seq += counts.size + 1;
  const text = takeDraft(seq);
  const sealed = { text, start, seq, total: counts.total, publishes: counts.total - sealedTotal };
  buffer.push(sealed);
  sealedTotal = counts.total;
  size += weight(sealed);
}

/** A batch of nothing but subscriptions weighs more, since `limits.publishes` does not bound those. */
const weight = ({ text, publishes }: Sealed): number => text.length * (publishes ? 1 : 3);

/** Drops the oldest batches until the limits hold, or all of them. */
export function trim(all?: boolean): void {
  const { publishes, bufferSize } = settings.limits;
  for (let oldest; (oldest = buffer[0]); buffer.shift()) {
    const over = sealedTotal - oldest.total + oldest.publishes > publishes || size > bufferSize;
    if (!all && (!over || buffer.length === 1)) break;
    size -= weight(oldest);
  }
}
