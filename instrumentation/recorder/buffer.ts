/** What the page keeps: sealed batches, as text, so that it is compact and refers to nothing. */
import { counts, takeDraft } from './draft.ts';
import { settings } from './settings.ts';

/** `start` and `seq` count the characters sealed before it and up to its end, so they are positions in the stream. */
type Sealed = readonly [text: string, start: number, seq: number, publishesBefore: number, weight: number];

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
  const end = seq + counts.size + 1;
  const text = takeDraft(end);
  // A batch of nothing but subscriptions weighs more, since `limits.publishes` does not bound those.
  const weight = text.length * (counts.total === sealedTotal ? 3 : 1);
  buffer.push([text, seq, end, sealedTotal, weight]);
  seq = end;
  sealedTotal = counts.total;
  size += weight;
}

/** Drops the oldest batches until the limits hold, or all of them. */
export function trim(all?: boolean): void {
  const { publishes, bufferSize } = settings.limits;
  for (; buffer.length > (all ? 0 : 1); buffer.shift()) {
    const [, , , publishesBefore, weight] = buffer[0]!;
    if (!all && sealedTotal - publishesBefore <= publishes && size <= bufferSize) break;
    size -= weight;
  }
}
