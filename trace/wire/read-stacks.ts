import { parseFrame } from '../source/parse-frame.ts';
import type { SiteRecord, StackRecord } from '../store/records.ts';
import { EMPTY_STACK, type SiteTable } from '../store/site-table.ts';
import type { CheckedBatch } from './parse-batch.ts';

/** A batch's stacks, by its ids for them. */
export function readStacks(batch: CheckedBatch, sites: SiteTable, pageUrl: string): Map<number, StackRecord> {
  const frames = new Map<number, SiteRecord>();
  for (const row of batch.frames) {
    const frame =
      row.length === 2
        ? parseFrame(row[1])
        : {
            name: row[1],
            url: row[2],
            line: row[3],
            column: row[4],
            ...(row[5] && { hash: row[5] }),
            ...(row[6] && { hostText: row[6] }),
          };
    if (frame) frames.set(row[0], sites.generated(frame, pageUrl));
  }
  const stacks = new Map([[0, EMPTY_STACK]]);
  for (const [id, ...ids] of batch.stacks) {
    stacks.set(id, sites.stack(ids.flatMap((frame) => frames.get(frame) ?? [])));
  }
  return stacks;
}
