/** A summary as headings and cells, for the terminal and for Markdown alike. */
import type { Problem } from '../analysis/problems/problem.ts';
import { usualSeverity } from '../analysis/problems/rules/index.ts';
import type { TrafficSummary } from '../analysis/summary.ts';
import type { Site } from '../format.ts';
import { formatCount, formatDuration, plural } from '../text/format.ts';
import { noPosition } from '../text/labels.ts';

const MAX_LIVE_EVENTS = 30;
const MAX_LIVE_SUBSCRIBERS = 5;

export interface Table {
  readonly title: string;
  readonly heads: readonly string[];
  /** How many columns, from the left, hold text from the trace. The rest are figures. */
  readonly textColumns: number;
  readonly rows: readonly (readonly string[])[];
  /** Says how many rows were left out. */
  readonly rest: string | undefined;
}

export function placeOf(site: Pick<Site, 'file' | 'line' | 'column' | 'mapped' | 'code'> | null): string {
  if (!site) return '';
  if (site.line === 0) return site.file || noPosition(site.code);
  return `${site.file}:${site.line}${site.mapped ? '' : `:${site.column} (unmapped)`}`;
}

export function headline({
  publishes,
  thinned,
  duration,
  timerResolution,
  contexts,
  dropped,
  unrecorded,
}: TrafficSummary): string {
  const span = publishes > 0 ? ` over ${formatDuration(duration, timerResolution)}` : '';
  const ofThem = thinned ? ` (${formatCount(thinned)} thinned)` : '';
  const leftOut = unrecorded > 0 ? `, ${formatCount(unrecorded)} left out` : '';
  return `${plural(publishes, 'publish', 'publishes')}${ofThem}${span} in ${plural(contexts.length, 'context')}, ${formatCount(dropped)} dropped${leftOut}`;
}

/** One line, or none where libraries were recorded in full. */
export const countedLines = ({ libraryCounted }: TrafficSummary): string[] =>
  libraryCounted
    ? [
        `Libraries' own traffic was only sampled and counted: no publisher, payload or calls are known for ${plural(libraryCounted, 'publish', 'publishes')}.`,
      ]
    : [];

/** Why the trace may lack more than it counts as dropped. */
export const caveats = ({ contexts }: Pick<TrafficSummary, 'contexts'>): string[] =>
  contexts.flatMap(({ kind, name, url, note, advice = [] }) =>
    [...(note ? [note] : []), ...advice].map((text) => `${kind} ${name ?? url}: ${text}`),
  );

/** The severity is named only where the kind does not tell it. */
export const severityNote = ({ kind, severity }: Problem): string =>
  severity === usualSeverity(kind) ? '' : ` (${severity})`;

const eventOf = ({ event, bus }: { event: string; bus?: string }): string =>
  bus ? `${event} (${bus})` : event;

/** Undefined when nothing is subscribed. */
export function liveTable(
  { liveSubscriptions }: TrafficSummary,
  maxEvents = MAX_LIVE_EVENTS,
): Table | undefined {
  if (liveSubscriptions.length === 0) return undefined;
  const rows = liveSubscriptions.slice(0, maxEvents).flatMap((live) => {
    const others = live.subscribers.slice(MAX_LIVE_SUBSCRIBERS);
    const ofOthers = others.reduce((sum, { count }) => sum + count, 0);
    return [
      ...live.subscribers
        .slice(0, MAX_LIVE_SUBSCRIBERS)
        .map(({ name, site, count }) => [eventOf(live), name, placeOf(site), formatCount(count)]),
      ...(others.length > 0
        ? [[eventOf(live), `and ${formatCount(others.length)} more`, '', formatCount(ofOthers)]]
        : []),
    ];
  });
  const leftOut = liveSubscriptions.length - maxEvents;
  return {
    title: 'Live subscriptions',
    heads: ['Event', 'Subscriber', 'Site', 'Live'],
    textColumns: 3,
    rows,
    rest: leftOut > 0 ? `and ${plural(leftOut, 'more event')}` : undefined,
  };
}

/** `maxRows` takes the place of each table's own limit. */
export function summaryTables(
  { events, subscribers, asyncCauses = [], timerResolution }: TrafficSummary,
  maxRows?: number,
): Table[] {
  const time = (ms: number | undefined): string =>
    ms === undefined ? '-' : formatDuration(ms, timerResolution);
  const count = (all: number, thinned: number | undefined): string =>
    thinned ? `${formatCount(all)} (${formatCount(thinned)} thinned)` : formatCount(all);
  const call = subscribers.some(({ thinned }) => thinned) ? 'Kept call' : 'Call';
  const table = <Row>(
    title: string,
    heads: string[],
    textColumns: number,
    all: Row[],
    usualLimit: number,
    cells: (row: Row) => string[],
    limit = maxRows ?? usualLimit,
  ): Table => ({
    title,
    heads,
    textColumns,
    rows: all.slice(0, limit).map(cells),
    rest: all.length > limit ? `and ${formatCount(all.length - limit)} more` : undefined,
  });
  return [
    table('Events', ['Event', 'Publishes', 'Calls', 'Errors', 'Self time'], 1, events, 20, (row) => [
      eventOf(row),
      count(row.publishes, row.thinned),
      ...[row.calls, row.errors].map(formatCount),
      row.calls > 0 ? time(row.selfTime) : '-',
    ]),
    table(
      'Slowest subscribers',
      ['Subscriber', 'Event', 'Site', 'Calls', 'Self time', `${call} p95`, `${call} max`],
      3,
      subscribers,
      10,
      (row) => [
        row.name,
        eventOf(row),
        placeOf(row.site),
        count(row.calls, row.thinned),
        ...[row.self, row.p95, row.max].map(time),
      ],
    ),
    table(
      'Async causes',
      ['Cause', 'Subscriber', 'Leads to', 'Via', 'Publishes', 'Mean delay'],
      4,
      asyncCauses,
      10,
      (row) => [
        eventOf(row.cause),
        row.cause.subscriber,
        eventOf(row),
        row.via,
        formatCount(row.publishes),
        time(row.meanDelay),
      ],
    ),
  ].filter(({ rows }) => rows.length > 0);
}
