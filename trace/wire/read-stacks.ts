import { parseFrame } from '../source/parse-frame.ts';
import type { SiteRecord, StackRecord } from '../store/records.ts';
import { EMPTY_STACK, type SiteTable } from '../store/site-table.ts';
import type { CheckedBatch } from './parse-batch.ts';

/** Gives the stack that a batch means by an id, and the empty stack for none. */
export type StackLookup = (id: number | undefined) => StackRecord;

export function readStacks(batch: CheckedBatch, sites: SiteTable, pageUrl: string): StackLookup {
  const frames = new Map<number, SiteRecord>();
  for (const decoded of batch.frames) {
    const frame = typeof decoded.frame === 'string' ? parseFrame(decoded.frame) : decoded.frame;
    if (frame) frames.set(decoded.id, sites.generated(frame, pageUrl));
  }
  const stacks = new Map<number, StackRecord>();
  for (const { id, frameIds } of batch.stacks) {
    // A line of stack text that is no frame has no site.
    stacks.set(id, sites.stack(frameIds.flatMap((frameId) => frames.get(frameId) ?? [])));
  }
  return (id) => (id === undefined ? EMPTY_STACK : stacks.get(id)!);
}
