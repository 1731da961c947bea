import { indexByTime, partitionPoint, type TimeRange } from '../../../trace/store/by-time.ts';
import type { InteractionRecord } from '../../../trace/store/records.ts';
import { isInteraction, type ListRow, type Rows } from '../list/rows.ts';
import { windowOf, type InteractionGroup, type InteractionIndex } from './interaction-index.ts';

export interface Grouping {
  readonly range: TimeRange | null;
  /** Those whose publishes are listed with them. `rows` must not have these publishes too. */
  readonly open: Iterable<InteractionRecord>;
  /** For a list that will be reversed: an interaction's row then comes after its publishes. */
  readonly headingLast: boolean;
}

/** Puts a row for each interaction among `rows`, which are oldest first. Nothing here walks the list. */
export function withInteractions(
  rows: Rows,
  index: InteractionIndex,
  { range, open, headingLast }: Grouping,
): Rows<ListRow> {
  const groups = index.within(range);
  if (groups.length === 0) return rows;
  const placeOf = (interaction: InteractionRecord | undefined): number => {
    const group = index.groupOf(interaction);
    if (!group) return -1;
    const first = partitionPoint(groups, ({ start }) => start < group.start);
    for (let at = first; groups[at]?.start === group.start; at++) if (groups[at] === group) return at;
    return -1;
  };
  const opened = new Map<number, { from: number; count: number }>();
  for (const place of [...open].map(placeOf).filter((each) => each >= 0)) {
    const [from, to] = windowOf(groups[place]!, range);
    opened.set(place, { from, count: to - from });
  }

  /** The rows that the groups before `place` add. */
  const addedBefore = (place: number): number => {
    let added = place;
    for (const [other, { count }] of opened) if (other < place) added += count;
    return added;
  };
  const firstRowOf = ({ start }: InteractionGroup, place: number): number =>
    rowsBefore(rows, start) + addedBefore(place);
  const headingOffset = (place: number): number => (headingLast ? (opened.get(place)?.count ?? 0) : 0);
  const memberOffset = headingLast ? 0 : 1;

  return {
    length: rows.length + addedBefore(groups.length),
    at(row) {
      const next = partitionPoint(groups, (group, place) => firstRowOf(group, place) <= row);
      const place = next - 1;
      const group = groups[place];
      if (!group) return rows.at(row);
      const offset = row - firstRowOf(group, place);
      const { from = 0, count = 0 } = opened.get(place) ?? {};
      if (offset > count) return rows.at(row - addedBefore(next));
      return offset === headingOffset(place)
        ? group.interaction
        : group.publishes[from + offset - memberOffset];
    },
    rowOf(item) {
      const place = placeOf(isInteraction(item) ? item : item.interaction);
      const group = groups[place];
      if (isInteraction(item)) return group ? firstRowOf(group, place) + headingOffset(place) : -1;
      const members = opened.get(place);
      if (group && members) {
        const offset = indexByTime(group.publishes, item) - members.from;
        return offset >= 0 && offset < members.count ? firstRowOf(group, place) + memberOffset + offset : -1;
      }
      const row = rows.rowOf(item);
      return row < 0 ? -1 : row + addedBefore(partitionPoint(groups, ({ start }) => start <= item.time));
    },
    burstOf: (publish) => rows.burstOf?.(publish),
  };
}

function rowsBefore(rows: Rows, time: number): number {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rows.at(middle)!.time < time) low = middle + 1;
    else high = middle;
  }
  return low;
}
