import { countsLibraries } from '../analysis/app-traffic/counted-libraries.ts';
import { coarsestResolution } from '../analysis/publish-times.ts';
import type { TraceSource } from '../store/records.ts';
import { plural } from '../text/format.ts';
import { busName } from '../text/labels.ts';
import { scopeOf } from './app-scope.ts';
import { type Change, changesFlow, type Comparison, type TraceFacts } from './comparison.ts';
import { namedEvent } from './describe-side.ts';
import { eitherThinned, eventChanges, type EventPair, hasChunks } from './event-changes.ts';
import type { EventFlow, SubscriberFlow } from './flow.ts';
import { pairCode } from './pair-code.ts';
import { pairUp } from './pair-up.ts';
import { fileKeyFor } from './stable-names.ts';
import { tallyFlow } from './tally-flow.ts';

const CHANGE_ORDER: Change['change'][] = ['outcomes', 'went', 'appeared', 'count', 'slower', 'order'];
const KIND_ORDER: Change['kind'][] = ['event', 'subscriber', 'cause', 'publisher'];

const byWeight = (one: Change, other: Change): number =>
  CHANGE_ORDER.indexOf(one.change) - CHANGE_ORDER.indexOf(other.change) ||
  KIND_ORDER.indexOf(one.kind) - KIND_ORDER.indexOf(other.kind);

/** A minified class that no map named. */
const hasMinifiedBus = ({ record }: EventFlow): boolean =>
  /^[\w$]{1,2}$/.test(busName(record)) && record.busType.site?.mapped === false;

const subscribersOf = (event: EventFlow | undefined): SubscriberFlow[] => [
  ...(event?.subscribers.values() ?? []),
];

function gapsOf({ dropped, unrecorded, thinned, thinnedRuns, publishes, contexts }: TraceSource): string[] {
  const lost: [number, string, string, string][] = [
    [dropped, 'publish', 'publishes', 'dropped'],
    [unrecorded, 'publish', 'publishes', 'not recorded'],
    [
      thinnedRuns.reduce((rest, run) => rest - run.count, thinned),
      'publish',
      'publishes',
      'of unknown events thinned',
    ],
    [publishes.reduce((sum, each) => sum + each.droppedDeliveries, 0), 'delivery', 'deliveries', 'dropped'],
  ];
  return [
    ...lost
      .filter(([count]) => count > 0)
      .map(([count, one, many, fate]) => `${plural(count, one, many)} ${fate}.`),
    ...new Set(contexts.flatMap(({ note }) => note || [])),
  ];
}

function factsOf(source: TraceSource, events: EventFlow[]): TraceFacts {
  return {
    publishes: events.reduce((sum, { count }) => sum + count, 0),
    libraryPublishes: events.reduce((sum, { count, total, counted }) => sum + total + counted - count, 0),
    gaps: gapsOf(source),
  };
}

/** A gap can only hide something, so it explains a change only if that trace has no more of anything. */
function mayBeGap(change: Change, facts: Pick<Comparison, 'a' | 'b'>): boolean {
  const hasLess = (less: Change['a'], more: Change['a']): boolean => {
    if (!less || !more) return !less;
    const settled = Object.entries(less.outcomes ?? {}).filter(([outcome]) => outcome !== 'pending');
    const others: Record<string, number> = more.outcomes ?? {};
    return less.count <= more.count && settled.every(([outcome, count]) => count <= (others[outcome] ?? 0));
  };
  return (
    (facts.a.gaps.length > 0 && hasLess(change.a, change.b)) ||
    (facts.b.gaps.length > 0 && hasLess(change.b, change.a))
  );
}

function partlyCompared(event: EventPair): Comparison['partly'] {
  const flow = [event.b, event.a].find((each) => each && each.count > 0);
  if (!flow) return [];
  if (hasChunks(event)) return [{ ...namedEvent(flow), reason: 'chunks' }];
  return eitherThinned(event) ? [{ ...namedEvent(flow), reason: 'thinned' }] : [];
}

function verdictOf(changes: readonly Change[]): Comparison['flow'] {
  const ofFlow = changes.filter(changesFlow);
  if (ofFlow.length === 0) return 'same';
  return ofFlow.every(({ unsure }) => unsure) ? 'unclear' : 'differs';
}

/** What changed from `a` to `b`. With `library`, the traffic that Node and libraries keep to themselves counts too. */
export function compareTraces(a: TraceSource, b: TraceSource, { library = false } = {}): Comparison {
  const counting = (['a', 'b'] as const).filter((side) => countsLibraries({ a, b }[side]));
  const flowOf = (source: TraceSource) => tallyFlow(source, scopeOf(source, library, counting.length));
  const [flowA, flowB] = [flowOf(a), flowOf(b)];
  const fileKey = fileKeyFor(a, b);
  const events = pairUp(flowA, flowB, [
    { key: ({ key }) => key },
    { key: ({ record }) => record.name, ifEither: hasMinifiedBus },
  ]).map((pair): EventPair => ({
    ...pair,
    subscribers: pairCode(subscribersOf(pair.a), subscribersOf(pair.b), fileKey),
  }));

  const subscriberNumbers = new Map<SubscriberFlow, number>();
  for (const [number, pair] of events.flatMap(({ subscribers }) => subscribers).entries()) {
    for (const subscriber of [pair.a, pair.b]) if (subscriber) subscriberNumbers.set(subscriber, number);
  }
  const setting = {
    fileKey,
    subscriberNumbers,
    clockStep: Math.max(coarsestResolution(a), coarsestResolution(b)),
    thinned: new Set(events.filter(eitherThinned).flatMap((pair) => [pair.a ?? [], pair.b ?? []].flat())),
  };
  const facts = { a: factsOf(a, flowA), b: factsOf(b, flowB) };
  const changes = events.flatMap((event) => eventChanges(event, setting)).sort(byWeight);
  for (const change of changes) if (changesFlow(change) && mayBeGap(change, facts)) change.unsure = true;
  const omitsLibraryCode = library ? counting.length > 0 : counting.length === 1;
  return {
    flow: verdictOf(changes),
    changes,
    ...facts,
    partly: events.flatMap(partlyCompared),
    ...(omitsLibraryCode && { librariesCountedIn: counting }),
  };
}
