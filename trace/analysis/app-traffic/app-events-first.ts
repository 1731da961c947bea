import type { Summary, TrafficSummary } from '../summary.ts';

type EventRow = Summary['events'][number];

const keyOf = ({ event, bus }: EventRow): string => JSON.stringify([event, bus]);

/** For a table that is cut short, where Node's own events would crowd out the app's. `app` is the app's share of `all`. */
export function appEventsFirst(all: Summary, app: TrafficSummary): Summary {
  const appKeys = new Set(app.events.map(keyOf));
  const rank = (row: EventRow) => (appKeys.has(keyOf(row)) ? 0 : 1);
  return { ...all, events: all.events.toSorted((a, b) => rank(a) - rank(b)) };
}
