import { PERCENTILE_ERROR } from '../../trace/analysis/statistics/distribution.ts';
import type { CallTimes, SubscriberStatistics as Row } from '../../trace/analysis/statistics/statistics.ts';
import { formatCount, formatDuration } from '../../trace/text/format.ts';
import { eventName } from '../../trace/text/labels.ts';

export interface SubscriberColumn {
  readonly label: string;
  readonly hint: string;
  readonly text: (row: Row) => string;
  /** Present for a column of numbers. Undefined where nothing was measured. */
  readonly amount?: (row: Row) => number | undefined;
  /** The delivery that a click on the cell shows. */
  readonly evidence?: 'slowest' | 'lastError';
}

export interface SubscriberSort {
  readonly column: SubscriberColumn;
  readonly descending: boolean;
}

const count = (
  label: string,
  key: 'calls' | 'errors' | 'liveSubscriptions',
  hint: string,
): SubscriberColumn => ({
  label,
  hint,
  text: (row) => formatCount(row[key]),
  amount: (row) => row[key],
});

const time = (label: string, key: keyof CallTimes, hint: string): SubscriberColumn => ({
  label,
  hint,
  text({ times, resolution }) {
    const ms = times?.[key];
    return ms === undefined ? '–' : formatDuration(ms, resolution);
  },
  amount: ({ times }) => times?.[key],
});

const WITHIN = `to within ${PERCENTILE_ERROR * 100}%`;
const SELF = time('Self', 'self', 'Time in its calls, less the publishes nested in them');

export const SUBSCRIBER_COLUMNS: readonly SubscriberColumn[] = [
  { label: 'Subscriber', hint: 'Its name, and where it subscribed', text: (row) => row.subscription.name },
  { label: 'Event', hint: 'The event it received', text: (row) => eventName(row.event) },
  count(
    'Calls',
    'calls',
    'Calls that ran, thinned ones too. Filtered, skipped and waiting deliveries are not calls',
  ),
  SELF,
  time('Total', 'total', 'Time in its calls, with the publishes nested in them'),
  time('Mean', 'mean', 'Total time divided by calls'),
  time('p50', 'p50', `Half of the kept calls took at most this long, ${WITHIN}`),
  time('p95', 'p95', `95% of the kept calls took at most this long, ${WITHIN}`),
  { ...time('Max', 'max', 'The slowest kept call'), evidence: 'slowest' },
  { ...count('Errors', 'errors', 'Calls that threw or rejected'), evidence: 'lastError' },
  count('Live', 'liveSubscriptions', 'Subscriptions that have not ended'),
];

export const FIRST_SORT: SubscriberSort = { column: SELF, descending: true };

const { compare } = new Intl.Collator(undefined, { numeric: true });

/** Rows with nothing measured come last in either direction. */
export function sortRows(rows: readonly Row[], { column, descending }: SubscriberSort): Row[] {
  const sign = descending ? -1 : 1;
  const { amount, text } = column;
  if (!amount) return rows.toSorted((a, b) => sign * compare(text(a), text(b)));
  const rank = (row: Row) => sign * (amount(row) ?? sign * Number.MAX_VALUE);
  return rows.toSorted((a, b) => rank(a) - rank(b));
}
