import { indexByTime, partitionPoint } from '../../../trace/store/by-time.ts';
import type { PublishRecord } from '../../../trace/store/records.ts';
import { MIN_BURST, type BurstIndex, type BurstRange } from './burst-index.ts';
import type { Rows } from './rows.ts';

export interface Folding {
  /** Keeps a row, even inside a folded burst. */
  readonly selected: PublishRecord | null;
}

/** The publishes between two indexes, oldest first, with a row for each burst. Nothing here walks the list. */
export function foldedRows(
  publishes: readonly PublishRecord[],
  index: BurstIndex,
  window: readonly [from: number, to: number],
  { selected, newestLeads }: Folding & { readonly newestLeads: boolean },
): Rows {
  const { head } = index;
  const [from, to] = [head + window[0], head + window[1]];
  const positionOf = (publish: PublishRecord | null) => {
    const position = head + (publish ? indexByTime(publishes, publish) : -1);
    return position >= from && position < to ? position : undefined;
  };
  const clip = (range: BurstRange): BurstRange => ({
    ...range,
    start: Math.max(range.start, from),
    end: Math.min(range.end, to),
  });
  const foldedIn = ({ start, end, open }: BurstRange, before: number) =>
    open || end - start < MIN_BURST
      ? 0
      : Math.max(0, Math.min(end - start - 1, before - start - (newestLeads ? 0 : 1)));

  // The index counts whole ranges; the two at the window's edges are counted again as they are cut.
  const edges = [...new Set([index.rangeAt(from), index.rangeAt(to - 1)])].filter(
    (range) => range !== undefined,
  );
  const foldedBefore = (position: number) => {
    const range = index.rangeUpTo(position) ?? index.ranges[0];
    let count = range ? range.foldedBefore + foldedIn(range, position) : 0;
    for (const edge of edges) count += foldedIn(clip(edge), position) - foldedIn(edge, position);
    return count;
  };
  const outside = foldedBefore(from);
  const isFolded = (position: number) => foldedBefore(position + 1) > foldedBefore(position);
  const chosen = positionOf(selected);
  const spared = chosen !== undefined && isFolded(chosen) ? chosen : Infinity;
  const rowsBefore = (position: number) =>
    position - from - (foldedBefore(position) - outside) + (position > spared ? 1 : 0);

  const length = rowsBefore(to);
  return {
    length,
    at(row) {
      if (row < 0 || row >= length) return undefined;
      const above = (_: unknown, at: number) => head + at < to && rowsBefore(head + at + 1) <= row;
      return publishes[partitionPoint(publishes, above, window[0])];
    },
    rowOf(publish) {
      const position = positionOf(publish);
      return position === undefined || (position !== spared && isFolded(position))
        ? -1
        : rowsBefore(position);
    },
    burstOf(publish) {
      const position = positionOf(publish);
      const range = position === undefined ? undefined : index.rangeAt(position);
      if (!range) return undefined;
      const { start, end, open } = clip(range);
      if (end - start < MIN_BURST) return undefined;
      return {
        leader: publishes[(newestLeads ? end - 1 : start) - head]!,
        count: end - start,
        work: index.workBetween(start, end),
        open,
        setOpen: (value) => index.setOpen(range, value),
      };
    },
  };
}
