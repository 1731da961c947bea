import type { PublishRecord } from '../../../trace/store/records.ts';
import { eventName, publisherName } from '../../../trace/text/labels.ts';
import { FRAME_MS, totalOf } from '../../../trace/analysis/publish-times.ts';
import type { SortKey } from './sorted-rows.ts';

type ColumnLabel = 'Time' | 'Event' | 'Publisher' | 'Subs' | 'Total';

export interface Column {
  readonly label: ColumnLabel;
  readonly hint: string;
  /** Null for the order of time. */
  readonly key: SortKey | null;
  readonly numeric: boolean;
  /** Pixels for a numeric column; for the others, a share of the remaining room. */
  readonly width: number;
  /** A narrower list does without it, so that the event's name is the last to lose room. */
  readonly minListWidth: number;
}

export const subscriberCount = (publish: PublishRecord): number =>
  publish.deliveries.length + publish.droppedDeliveries;

export const isSlow = (publish: PublishRecord): boolean => (totalOf(publish) ?? 0) > FRAME_MS;

export const COLUMNS: readonly Column[] = [
  { label: 'Time', hint: 'Since the first publish', key: null, numeric: true, width: 70, minListWidth: 360 },
  {
    label: 'Event',
    hint: 'The event and its bus',
    key: ({ event }) => eventName(event).toLowerCase(),
    numeric: false,
    width: 170,
    minListWidth: 0,
  },
  {
    label: 'Publisher',
    hint: 'The function that published',
    key: (publish) => publisherName(publish).toLowerCase(),
    numeric: false,
    width: 120,
    minListWidth: 440,
  },
  {
    label: 'Subs',
    hint: 'Subscribers that were called',
    key: subscriberCount,
    numeric: true,
    width: 68,
    minListWidth: 520,
  },
  {
    label: 'Total',
    hint: 'Work in the publish call and its scheduled subscribers',
    key: (publish) => totalOf(publish) ?? Number.MAX_VALUE,
    numeric: true,
    width: 80,
    minListWidth: 270,
  },
];

/** The columns that a list has room for. */
export interface ListLayout {
  readonly columns: readonly Column[];
  /** For `grid-template-columns`. */
  readonly template: string;
  readonly eventWidth: number;
  has(label: ColumnLabel): boolean;
}

export const sizeName = ({ label }: Column): string => `timeline.column.${label}`;

/** `sizes` has the widths that the user chose. */
export function layOutColumns(listWidth: number, sizes: Readonly<Record<string, number>>): ListLayout {
  const columns = COLUMNS.filter(({ minListWidth }) => listWidth >= minListWidth);
  const widthOf = (column: Column) => Math.max(MIN_WIDTH, sizes[sizeName(column)] ?? column.width);
  const sum = (some: readonly Column[]) => some.reduce((total, column) => total + widthOf(column), 0);
  const room = listWidth - sum(columns.filter(({ numeric }) => numeric));
  const shares = sum(columns.filter(({ numeric }) => !numeric));
  return {
    columns,
    template: columns
      .map((each) => (each.numeric ? `${widthOf(each)}px` : `minmax(0, ${widthOf(each)}fr)`))
      .join(' '),
    eventWidth: Math.floor((room * sum(columns.filter(({ label }) => label === 'Event'))) / shares),
    has: (label) => columns.some((column) => column.label === label),
  };
}

export const MIN_WIDTH = 36;

/** Moves the edge after column `at`: its neighbour gives up what it gains. */
export function moveEdge(widths: readonly number[], at: number, dx: number): number[] {
  const shift = Math.max(MIN_WIDTH - widths[at]!, Math.min(dx, widths[at + 1]! - MIN_WIDTH));
  return widths.with(at, widths[at]! + shift).with(at + 1, widths[at + 1]! - shift);
}
