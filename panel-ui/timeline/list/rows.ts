import type { InteractionRecord, PublishRecord } from '../../../trace/store/records.ts';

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

export type ListRow = PublishRecord | InteractionRecord;

export const isInteraction = (row: ListRow): row is InteractionRecord => 'target' in row;

/** Valid until the source next changes. */
export interface Rows<Row = PublishRecord> {
  readonly length: number;
  at(row: number): Row | undefined;
  /** -1 when it has no row. */
  rowOf(item: Row): number;
  /** Absent where nothing folds. */
  burstOf?(publish: PublishRecord): Burst | undefined;
}

export function reversed<Row>(rows: Rows<Row>): Rows<Row> {
  const flip = (row: number) => (row < 0 ? row : rows.length - 1 - row);
  return { ...rows, at: (row) => rows.at(flip(row)), rowOf: (item) => flip(rows.rowOf(item)) };
}
