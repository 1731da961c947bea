import type { PublishRecord } from '../../../trace/store/records.ts';

/** A run of one event, as far as it lies in the selected range. */
export interface Burst {
  /** The member that is listed first, whose row stands for the rest. */
  readonly leader: PublishRecord;
  readonly count: number;
  /** The sum of its members' totals. */
  readonly work: number;
  readonly open: boolean;
  setOpen(open: boolean): void;
}

/** Valid until the source next changes. */
export interface Rows {
  readonly length: number;
  at(row: number): PublishRecord | undefined;
  /** -1 when it has no row. */
  rowOf(publish: PublishRecord): number;
  /** Absent where nothing folds. */
  burstOf?(publish: PublishRecord): Burst | undefined;
}

export function reversed(rows: Rows): Rows {
  const flip = (row: number) => (row < 0 ? row : rows.length - 1 - row);
  return { ...rows, at: (row) => rows.at(flip(row)), rowOf: (publish) => flip(rows.rowOf(publish)) };
}
