import type { Sort } from './row-order.ts';
import type { ListRow, Rows } from './rows.ts';

export interface ListFrame {
  readonly rows: Rows<ListRow>;
  readonly rowHeight: number;
  /** The room for rows. */
  readonly height: number;
  readonly sort: Sort;
  readonly selected: ListRow | null;
  readonly following: boolean;
}

/** A scroll position, and what the list was like when it was chosen. */
export interface ScrollMemory extends Partial<Pick<ListFrame, 'sort' | 'selected' | 'height'>> {
  readonly top: number;
  readonly anchor?: { readonly item: ListRow; readonly row: number } | undefined;
}

/** Follows the newest row, or brings a new selection into sight, or else holds the rows in sight still. */
export function nextScrollTop(before: ScrollMemory, frame: ListFrame): ScrollMemory {
  const { rows, rowHeight, height, sort, selected, following } = frame;
  const resorted = sort !== before.sort;
  const anchorRow = before.anchor ? rows.rowOf(before.anchor.item) : -1;
  const selectedRow = selected ? rows.rowOf(selected) : -1;
  let { top } = before;

  if (following) top = sort.key === null && !sort.descending ? Infinity : 0;
  else if (resorted) top = 0;
  else if (before.anchor && anchorRow >= 0) top += (anchorRow - before.anchor.row) * rowHeight;

  const lostPlace = anchorRow < 0 || height !== before.height;
  if (
    !following &&
    selectedRow >= 0 &&
    (selected !== before.selected || (lostPlace && !resorted) || !before.sort)
  ) {
    top = Math.min(selectedRow * rowHeight, Math.max(top, (selectedRow + 1) * rowHeight - height));
  }

  top = Math.max(0, Math.min(top, rows.length * rowHeight - height));
  const row = Math.floor(top / rowHeight);
  const item = rows.at(row);
  return { top, sort, selected, height, anchor: item && { item, row } };
}
