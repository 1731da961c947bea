import { hasError, totalOf } from '../analysis/publish-times.ts';
import type {
  DeliveryRecord,
  PublishRecord,
  SiteRecord,
  SubscriptionRecord,
  ThinnedRunRecord,
} from '../store/records.ts';
import { siteName } from '../text/labels.ts';
import { type Flag, parseFilter, type Term, type TextKey } from './parse-filter.ts';
import { everyOf, negated, type Verdict, verdictOf } from './verdict.ts';

export type Predicate = (publish: PublishRecord) => boolean;

/** Judges a run's publishes, or only those of them that called `reached`. */
export type RunTest = (run: ThinnedRunRecord, reached?: SubscriptionRecord) => Verdict;

export interface Filter {
  readonly publish: Predicate;
  /** Of thinned publishes, only the event, the bus's name, the context and the subscribers are known. */
  readonly run: RunTest;
  /** For a subscription by itself, as when it was never called. A term about a publish's own facts rules it out. */
  readonly subscription: (subscription: SubscriptionRecord) => boolean;
  /** Whether a subscriber of a matching publish is among those asked about. Only `to:` narrows this. */
  readonly recipient: (subscription: SubscriptionRecord) => boolean;
  /** Which deliveries to a recipient count, if not all do. */
  readonly delivery?: (delivery: DeliveryRecord) => boolean;
}

type Placed = Pick<PublishRecord, 'event' | 'bus'>;

interface Test {
  publish: Predicate;
  /** Absent where nothing is known. */
  run?: RunTest;
  subscription?: (subscription: SubscriptionRecord) => boolean;
}

const FLAG_TESTS: Record<Flag, Predicate> = {
  error: hasError,
  async: ({ deliveries }) =>
    deliveries.some(
      (each) =>
        each.settledAfter !== undefined || each.phase === 'awaiting' || each.subscription.schedule !== 'sync',
    ),
  nested: ({ depth, causeMissing, causeVia }) => depth > 0 || (causeMissing && !causeVia),
  pending: ({ duration, deliveries }) =>
    duration === undefined || deliveries.some(({ outcome }) => outcome === 'pending'),
};

/** Null when the text lets everything through. Every term must hold. */
export function compileFilter(text: string): Filter | null {
  const tests = parseFilter(text).terms.map((term) => ({ ...term, ...testOf(term) }));
  if (tests.length === 0) return null;
  const passes = (subscription: SubscriptionRecord, test: (typeof tests)[number]): boolean =>
    !!test.subscription?.(subscription) !== test.negated;
  return {
    publish: (publish) => tests.every((test) => test.publish(publish) !== test.negated),
    run: (run, reached) =>
      everyOf(
        tests.map((test) => {
          const verdict = test.run?.(run, reached) ?? 'unknown';
          return test.negated ? negated(verdict) : verdict;
        }),
      ),
    subscription: (subscription) => tests.every((test) => passes(subscription, test)),
    recipient: (subscription) => tests.every((test) => test.key !== 'to' || passes(subscription, test)),
  };
}

function testOf(term: Term): Test {
  if (term.key === 'slower') return { publish: (publish) => (totalOf(publish) ?? 0) > term.ms };
  // A publish that fails or has not ended is never thinned.
  if (term.key === 'is' && (term.flag === 'error' || term.flag === 'pending')) {
    return { publish: FLAG_TESTS[term.flag], run: () => 'none' };
  }
  if (term.key === 'is') return { publish: FLAG_TESTS[term.flag] };
  return textTest(term.key, term.pattern);
}

function textTest(key: TextKey, pattern: RegExp): Test {
  // Names are few and publishes many.
  const answers = new Map<string, boolean>();
  const matches = (name: string): boolean => {
    let answer = answers.get(name);
    if (answer === undefined) answers.set(name, (answer = pattern.test(name)));
    return answer;
  };
  const inFile = (site: SiteRecord | null): boolean => !!site && matches(site.file);
  const from: Predicate = ({ stack: { site } }) => matches(siteName(site)) || inFile(site);
  const subscriber = ({ name, stack }: SubscriptionRecord): boolean => matches(name) || inFile(stack.site);
  const to: Predicate = ({ deliveries }) => deliveries.some(({ subscription }) => subscriber(subscription));
  const runTo: RunTest = ({ count, unheard, calls, library }, reached) => {
    if (library && unheard < count) return 'unknown';
    if (reached && subscriber(reached)) return 'all';
    const matching = calls.filter(({ subscription }) => subscriber(subscription));
    if (matching.length === 0) return 'none';
    const reachedAll =
      matching.some((each) => each.count >= count) || (unheard === 0 && matching.length === calls.length);
    return reachedAll ? 'all' : 'unknown';
  };
  /** The publisher might match where nothing else does. */
  const runToOrFrom: RunTest = (run, reached) => (runTo(run, reached) === 'all' ? 'all' : 'unknown');
  const runOnBus: RunTest = ({ bus, severalBuses, library }) => {
    if (matches(bus.type.name)) return 'all';
    // Only the first of several buses is known, which matters if the pattern asks for an instance.
    const first = matches(`${bus.type.name} #${bus.ordinal}`);
    if ((severalBuses || library) && (first || /[#\d]/.test(pattern.source))) return 'unknown';
    return verdictOf(first);
  };
  const both = (test: (record: Placed) => boolean): Test => ({
    publish: test,
    run: (run) => verdictOf(test(run)),
    subscription: test,
  });
  const named = ({ event }: Placed): boolean => matches(event.name) || matches(event.busType.name);

  switch (key) {
    case 'event':
      return both(({ event }) => matches(event.name));
    case 'bus':
      return {
        ...both(({ bus: { type, ordinal } }) => matches(type.name) || matches(`${type.name} #${ordinal}`)),
        run: runOnBus,
      };
    case 'context':
      return both(({ bus: { context } }) => matches(context.label) || matches(context.url));
    case 'payload':
      return { publish: ({ payload }) => pattern.test(payload) };
    case 'from':
      return { publish: from };
    case 'to':
      return { publish: to, run: runTo, subscription: subscriber };
    case 'in':
      return {
        publish: (publish) =>
          from(publish) || to(publish) || (!!publish.cause && subscriber(publish.cause.subscription)),
        run: runToOrFrom,
        subscription: subscriber,
      };
    case 'any':
      return {
        publish: (publish) => named(publish) || from(publish) || to(publish),
        run: (run, reached) => (named(run) ? 'all' : runToOrFrom(run, reached)),
        subscription: (subscription) => named(subscription) || subscriber(subscription),
      };
  }
}
