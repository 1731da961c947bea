import type { Outcome } from '../format.ts';
import { rounded } from '../store/to-trace.ts';
import type { Change } from './comparison.ts';
import { causeSide, eventSide, namedEvent, publisherSide, subscriberSide } from './describe-side.ts';
import { type CauseFlow, type CodeFlow, type EventFlow, isThinned, type SubscriberFlow } from './flow.ts';
import { pairCode } from './pair-code.ts';
import { type Pair, pairUp } from './pair-up.ts';
import type { FileKey } from './stable-names.ts';

const NOT_OK: readonly Outcome[] = ['threw', 'rejected', 'filtered', 'skipped', 'pending'];

/** An event of both traces, with its subscribers paired. */
export interface EventPair extends Pair<EventFlow> {
  readonly subscribers: readonly Pair<SubscriberFlow>[];
}

/** What comparing one event needs to know of the whole traces. */
export interface Setting {
  readonly fileKey: FileKey;
  readonly clockStep: number;
  /** Equal for the same subscriber in both traces. */
  readonly subscriberNumbers: ReadonlyMap<SubscriberFlow, number>;
  /** The events that either trace thinned, as each has them. */
  readonly thinned: ReadonlySet<EventFlow>;
}

/** A change, less the event that it belongs to. */
type Found = Omit<Change, 'event' | 'bus'>;

export const hasChunks = ({ a, b }: Pair<EventFlow>): boolean => !!(a?.chunks || b?.chunks);
export const eitherThinned = ({ a, b }: Pair<EventFlow>): boolean => isThinned(a) || isThinned(b);

const countOf = (flow: { count: number } | undefined): number => flow?.count ?? 0;

function presenceOrCount({ a, b }: Pair<{ count: number }>): Change['change'] | undefined {
  if (!a) return 'appeared';
  if (!b) return 'went';
  return a.count === b.count ? undefined : 'count';
}

/** Its count changed just as the event's did, which says it all. */
const followsEvent = (code: Pair<CodeFlow>, event: EventPair): boolean =>
  countOf(code.a) === countOf(event.a) && countOf(code.b) === countOf(event.b);

/** Who published and why is known only of kept publishes, and beyond the first few those are a matter of timing. */
function sampledChange(code: Pair<CodeFlow>, isSample: boolean): Change['change'] | undefined {
  const change = presenceOrCount(code);
  if (!isSample) return change;
  return change !== 'count' && (code.a ?? code.b)!.early ? change : undefined;
}

/** The app's share of a library's thinned publishes is an estimate. Its subscribers' calls are exact. */
function isExact(event: EventPair, change: Change['change']): boolean {
  if (!eitherThinned(event)) return true;
  const sides = [event.a, event.b].filter((flow) => flow !== undefined);
  if (change === 'count') return sides.every(({ count, total, counted }) => count === total + counted);
  // A recorder that counts libraries keeps a publish of the app's that another thins among a library's.
  return (
    !sides.some((flow) => flow.count === 0 && isThinned(flow)) ||
    !sides.some(({ count, counted }) => count > 0 && counted > 0)
  );
}

function eventChange(event: EventPair): Found[] {
  const [a, b] = [event.a, event.b].map((flow) => (countOf(flow) > 0 ? flow : undefined));
  const change = (a || b) && !hasChunks(event) ? presenceOrCount({ a, b }) : undefined;
  if (!change) return [];
  if (!isExact(event, change)) return [];
  return [{ kind: 'event', change, a: a ? eventSide(a) : null, b: b ? eventSide(b) : null }];
}

function subscriberChanges(event: EventPair, countIsTold: boolean, { clockStep }: Setting): Found[] {
  return event.subscribers.flatMap((pair): Found[] => {
    const { a, b } = pair;
    const found = (change: Change['change']): Found => ({
      kind: 'subscriber',
      change,
      name: (b ?? a)!.name,
      a: a ? subscriberSide(a) : null,
      b: b ? subscriberSide(b) : null,
    });
    if (!a || !b) return [found(a ? 'went' : 'appeared')];
    const changes = [];
    const amount = ({ outcomes }: SubscriberFlow, outcome: Outcome): number =>
      hasChunks(event) ? Math.sign(outcomes[outcome] ?? 0) : (outcomes[outcome] ?? 0);
    if (NOT_OK.some((outcome) => amount(a, outcome) !== amount(b, outcome))) changes.push(found('outcomes'));
    else if (a.count !== b.count && !hasChunks(event) && !(countIsTold && followsEvent(pair, event)))
      changes.push(found('count'));
    if (b.times.isClearlySlowerThan(a.times, clockStep)) {
      const timed = (flow: SubscriberFlow) => ({
        ...subscriberSide(flow),
        selfTime: rounded(flow.times.median!),
      });
      changes.push({ ...found('slower'), a: timed(a), b: timed(b) });
    }
    return changes;
  });
}

/** The first subscriber that runs earlier than it did, among those that both traces called. */
function orderChange({ a, b }: EventPair, { subscriberNumbers }: Setting): Found[] {
  const numbered = (event: EventFlow | undefined) =>
    new Map(event?.order.map((subscriber) => [subscriberNumbers.get(subscriber), subscriber]));
  const [inA, inB] = [numbered(a), numbered(b)];
  const before = [...inA.keys()].filter((number) => inB.has(number));
  const after = [...inB.keys()].filter((number) => inA.has(number));
  const at = after.findIndex((number, index) => number !== before[index]);
  if (at === -1) return [];
  const moved = inB.get(after[at])!;
  return [
    {
      kind: 'subscriber',
      change: 'order',
      name: moved.name,
      overtook: inB.get(before[at])!.name,
      a: subscriberSide(inA.get(after[at])!),
      b: subscriberSide(moved),
    },
  ];
}

function publisherChanges(event: EventPair, { fileKey }: Setting): Found[] {
  const publishersOf = (flow: EventFlow | undefined) => [...(flow?.publishers.values() ?? [])];
  return pairCode(publishersOf(event.a), publishersOf(event.b), fileKey).flatMap((pair): Found[] => {
    const { a, b } = pair;
    const change = sampledChange(pair, eitherThinned(event));
    const madeAllKept = countOf(a) === (event.a?.kept ?? 0) && countOf(b) === (event.b?.kept ?? 0);
    if (!change || madeAllKept || followsEvent(pair, event)) return [];
    return [
      {
        kind: 'publisher',
        change,
        name: (b ?? a)!.name,
        a: a ? publisherSide(event.a!, a) : null,
        b: b ? publisherSide(event.b!, b) : null,
      },
    ];
  });
}

function causeChanges(event: EventPair, { subscriberNumbers, thinned }: Setting): Found[] {
  const key = ({ subscriber, via }: CauseFlow) => [subscriberNumbers.get(subscriber), via];
  const pairs = pairUp(event.a?.causes.values() ?? [], event.b?.causes.values() ?? [], [{ key }]);
  return pairs.flatMap((pair): Found[] => {
    const { a, b } = pair;
    const { name, subscriber, via } = (b ?? a)!;
    // Only a cause on the stack is sure to be kept with its effect.
    const change = sampledChange(pair, eitherThinned(event) || (!!via && thinned.has(subscriber.event)));
    if (!change || (change === 'count' && followsEvent(pair, event))) return [];
    return [
      {
        kind: 'cause',
        change,
        name,
        cause: { ...namedEvent(subscriber.event), ...(via && { via }) },
        a: a ? causeSide(event.a!, a) : null,
        b: b ? causeSide(event.b!, b) : null,
      },
    ];
  });
}

/** All that differs about one event. */
export function eventChanges(event: EventPair, setting: Setting): Change[] {
  const ofEvent = eventChange(event);
  return [
    ...ofEvent,
    ...subscriberChanges(event, ofEvent.length > 0, setting),
    ...orderChange(event, setting),
    ...(hasChunks(event) ? [] : [...publisherChanges(event, setting), ...causeChanges(event, setting)]),
  ].map(({ kind, change, ...rest }) => ({ kind, change, ...namedEvent((event.b ?? event.a)!), ...rest }));
}
