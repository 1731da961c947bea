import { hasError, totalOf } from '../analysis/publish-times.ts';
import type { PublishRecord, SiteRecord, SubscriptionRecord } from '../store/records.ts';
import { siteName } from '../text/labels.ts';
import { type Flag, parseFilter, type Term, type TextKey } from './parse-filter.ts';

export type Predicate = (publish: PublishRecord) => boolean;

export interface Filter {
  readonly publish: Predicate;
  /** For a subscription by itself, as when it was never called. A term about a publish's own facts rules it out. */
  readonly subscription: (subscription: SubscriptionRecord) => boolean;
  /** Whether a subscriber of a matching publish is among those asked about. Only `to:` narrows this. */
  readonly recipient: (subscription: SubscriptionRecord) => boolean;
}

interface Test {
  publish: Predicate;
  subscription?: (subscription: SubscriptionRecord) => boolean;
}

const FLAG_TESTS: Record<Flag, Predicate> = {
  error: hasError,
  async: ({ deliveries }) =>
    deliveries.some(
      (each) =>
        each.settledAfter !== undefined || each.phase === 'awaiting' || each.subscription.schedule !== 'sync',
    ),
  nested: ({ depth, causeMissing }) => depth > 0 || causeMissing,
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
    subscription: (subscription) => tests.every((test) => passes(subscription, test)),
    recipient: (subscription) => tests.every((test) => test.key !== 'to' || passes(subscription, test)),
  };
}

function testOf(term: Term): Test {
  if (term.key === 'slower') return { publish: (publish) => (totalOf(publish) ?? 0) > term.ms };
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
  const both = (test: (record: PublishRecord | SubscriptionRecord) => boolean): Test => ({
    publish: test,
    subscription: test,
  });
  const named = ({ event }: PublishRecord | SubscriptionRecord): boolean =>
    matches(event.name) || matches(event.busType.name);

  switch (key) {
    case 'event':
      return both(({ event }) => matches(event.name));
    case 'bus':
      return both(({ bus: { type, ordinal } }) => matches(type.name) || matches(`${type.name} #${ordinal}`));
    case 'context':
      return both(({ bus: { context } }) => matches(context.label) || matches(context.url));
    case 'payload':
      return { publish: ({ payload }) => pattern.test(payload) };
    case 'from':
      return { publish: from };
    case 'to':
      return { publish: to, subscription: subscriber };
    case 'in':
      return {
        publish: (publish) =>
          from(publish) || to(publish) || (!!publish.cause && subscriber(publish.cause.subscription)),
        subscription: subscriber,
      };
    case 'any':
      return {
        publish: (publish) => named(publish) || from(publish) || to(publish),
        subscription: (subscription) => named(subscription) || subscriber(subscription),
      };
  }
}
