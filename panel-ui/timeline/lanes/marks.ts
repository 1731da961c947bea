import type { DeliveryRecord, PublishRecord } from '../../../trace/store/records.ts';

/** Something drawn that the pointer can pick, in canvas pixels. */
export interface Mark {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
  readonly publish: PublishRecord;
  readonly delivery?: DeliveryRecord;
  /** How many publishes share its pixel. */
  readonly count?: number;
}

const REACH_PX = 5;

/** The nearest mark within reach, since most are a pixel or two wide. Of equals, the one drawn last. */
export function markAt(marks: readonly Mark[], x: number, y: number): Mark | undefined {
  let best: Mark | undefined;
  let least = REACH_PX;
  for (const mark of marks) {
    const distance = Math.max(0, mark.left - x, x - mark.right);
    if (y >= mark.top && y < mark.bottom && distance <= least) [best, least] = [mark, distance];
  }
  return best;
}
