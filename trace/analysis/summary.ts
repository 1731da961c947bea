import type { CauseVia, Site, Trace } from '../format.ts';
import { fromTrace } from '../store/from-trace.ts';
import type { EventRecord, SiteRecord, TraceSource } from '../store/records.ts';
import { countOfRuns, firstInstant, publishCount } from '../store/thinned-runs.ts';
import { rounded } from '../store/to-trace.ts';
import { busName } from '../text/labels.ts';
import { libraryRunsOf } from './app-traffic/counted-libraries.ts';
import { laterCausesOf } from './later-causes.ts';
import { liveSubscriptionsOf } from './live-subscriptions.ts';
import { findProblems, type Problem } from './problems/find-problems.ts';
import { coarsestResolution, extentOf } from './publish-times.ts';
import { statisticsOf } from './statistics/count-statistics.ts';
import type { CallTimes, StatisticsScope } from './statistics/statistics.ts';

type Place = Omit<Site, 'excerpt'>;

interface Named {
  event: string;
  /** The emitter's name. Absent for an event class. */
  bus?: string;
}

/** What `pubscope summary --json` prints. Times are milliseconds. */
export interface Summary {
  note?: string;
  /** Kept and thinned together, as is every count of publishes or calls below. */
  publishes: number;
  /** How many of them were thinned. Absent for none, here and below. */
  thinned?: number;
  /** How many of the thinned were libraries' own, whose calls no count below includes. */
  libraryCounted?: number;
  dropped: number;
  unrecorded: number;
  duration: number;
  /** The coarsest clock step. A time below it was too short to measure. */
  timerResolution: number;
  contexts: Pick<
    Trace['contexts'][number],
    'kind' | 'name' | 'url' | 'userAgent' | 'libraryVersion' | 'note' | 'advice'
  >[];
  /** The most published first. */
  events: (Named & {
    publishes: number;
    thinned?: number;
    calls: number;
    errors: number;
    selfTime: number;
  })[];
  /** Those that were called, the most self time first. */
  subscribers: (Named &
    CallTimes & {
      name: string;
      site: Place | null;
      calls: number;
      thinned?: number;
      errors: number;
    })[];
  /** Those that had not ended when the trace did, by event and then by name and site. The app's come first. */
  liveSubscriptions: (Named & {
    count: number;
    subscribers: { name: string; site: Place | null; count: number }[];
  })[];
  /** Events that a subscriber led to off its stack, the most published first. Absent for none. */
  asyncCauses?: (Named & {
    cause: Named & { subscriber: string };
    via: CauseVia;
    publishes: number;
    meanDelay: number;
  })[];
  problems: Problem[];
}

const named = (event: EventRecord): Named => ({
  event: event.name,
  ...(busName(event) && { bus: busName(event) }),
});

const placeOf = (site: SiteRecord | null): Place | null =>
  site && {
    name: site.name,
    file: site.file,
    line: site.line,
    column: site.column,
    mapped: site.mapped,
    ...(site.line === 0 && { code: site.code }),
  };

const ifAny = (thinned: number): { thinned?: number } => (thinned > 0 ? { thinned } : {});

export function summarize(trace: Trace, source: TraceSource = fromTrace(trace)): Summary {
  return { ...summarizeTraffic(trace, source), problems: findProblems(source) };
}

export type TrafficSummary = Omit<Summary, 'problems'>;

/** `scope` narrows the events, subscribers and live subscriptions. The totals are of the whole trace. */
export function summarizeTraffic(
  trace: Trace,
  source: TraceSource,
  scope: StatisticsScope = {},
): TrafficSummary {
  const { events, subscribers } = statisticsOf(source, scope);
  const start = firstInstant(source) ?? 0;
  const endOfRuns = source.thinnedRuns.reduce((end, run) => Math.max(end, run.end), start);
  const libraryCounted = countOfRuns(libraryRunsOf(source));
  const asyncCauses = laterCausesOf(source).map(({ cause, event, via, publishes, delay }) => ({
    ...named(event),
    cause: { ...named(cause.publish.event), subscriber: cause.subscription.name },
    via,
    publishes,
    meanDelay: rounded(delay / publishes),
  }));
  return {
    ...(trace.note && { note: trace.note }),
    publishes: publishCount(source),
    ...ifAny(source.thinned),
    ...(libraryCounted > 0 && { libraryCounted }),
    dropped: source.dropped,
    unrecorded: source.unrecorded,
    duration: rounded(
      source.publishes.reduce((end, each) => Math.max(end, each.time + extentOf(each)), endOfRuns) - start,
    ),
    timerResolution: coarsestResolution(source),
    contexts: source.contexts.map(({ kind, name, url, userAgent, libraryVersion, note, advice }) => ({
      kind,
      url,
      ...(name && { name }),
      ...(userAgent && { userAgent }),
      ...(libraryVersion && { libraryVersion }),
      ...(note && { note }),
      ...(advice && advice.length > 0 && { advice }),
    })),
    events: events.map(({ event, publishes, thinned, calls, errors, selfTime }) => ({
      ...named(event),
      publishes,
      ...ifAny(thinned),
      calls,
      errors,
      selfTime: rounded(selfTime),
    })),
    subscribers: subscribers.flatMap(
      ({
        event,
        subscription: {
          name,
          stack: { site },
        },
        calls,
        thinned,
        errors,
        times,
      }) => {
        if (!times) return [];
        const figures = Object.fromEntries(
          Object.entries(times).map(([key, ms]: [string, number]) => [key, rounded(ms)]),
        );
        return {
          name,
          ...named(event),
          site: placeOf(site),
          calls,
          ...ifAny(thinned),
          errors,
          ...times,
          ...figures,
        };
      },
    ),
    liveSubscriptions: liveSubscriptionsOf(source, scope.subscription).map((live) => ({
      ...named(live.event),
      count: live.count,
      subscribers: live.subscribers.map(({ subscription: { name, stack }, count }) => ({
        name,
        site: placeOf(stack.site),
        count,
      })),
    })),
    ...(asyncCauses.length > 0 && { asyncCauses }),
  };
}
