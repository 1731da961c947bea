import type { PublishRecord } from '../../../trace/store/records.ts';
import { eventName, publisherName } from '../../../trace/text/labels.ts';
import { FRAME_MS, totalOf } from '../../../trace/analysis/publish-times.ts';
import type { SortKey } from './sorted-rows.ts';

export interface Column {
  readonly label: string;
  readonly hint: string;
  /** Null for the order of time. */
  readonly key: SortKey | null;
  readonly numeric: boolean;
  /** Pixels for a numeric column; for the others, a share of the remaining room. */
  readonly width: number;
}

export const subscriberCount = (publish: PublishRecord): number =>
  publish.deliveries.length + publish.droppedDeliveries;

export const isSlow = (publish: PublishRecord): boolean => (totalOf(publish) ?? 0) > FRAME_MS;

export const COLUMNS: readonly Column[] = [
  { label: 'Time', hint: 'Since the first publish', key: null, numeric: true, width: 70 },
  {
    label: 'Event',
    hint: 'The event and its bus',
    key: ({ event }) => eventName(event).toLowerCase(),
    numeric: false,
    width: 150,
  },
  {
    label: 'Publisher',
    hint: 'The function that published',
    key: (publish) => publisherName(publish).toLowerCase(),
    numeric: false,
    width: 120,
  },
  {
    label: 'Subs',
    hint: 'Subscribers that were called',
    key: subscriberCount,
    numeric: true,
    width: 60,
  },
  {
    label: 'Total',
    hint: 'Work in the publish call and its scheduled subscribers',
    key: (publish) => totalOf(publish) ?? Number.MAX_VALUE,
    numeric: true,
    width: 80,
  },
];

export const columnTemplate = (widths: readonly number[]): string =>
  COLUMNS.map(({ numeric }, at) => (numeric ? `${widths[at]}px` : `minmax(0, ${widths[at]}fr)`)).join(' ');

export const MIN_WIDTH = 36;

/** Moves the edge after column `at`: its neighbour gives up what it gains. */
export function moveEdge(widths: readonly number[], at: number, dx: number): number[] {
  const shift = Math.max(MIN_WIDTH - widths[at]!, Math.min(dx, widths[at + 1]! - MIN_WIDTH));
  return widths.with(at, widths[at]! + shift).with(at + 1, widths[at + 1]! - shift);
}
