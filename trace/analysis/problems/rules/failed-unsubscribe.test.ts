import { expect, test } from 'vitest';
import { IDENTITIES } from '../../../wire/protocol.ts';
import { EPOCH, TraceBuilder } from '../../../testing/build-trace.ts';
import { findProblems } from '../find-problems.ts';

/** At 10 ms, `View.close` passes function 2 while function 1 stays. */
function problemsWith(arrange = () => {}) {
  const builder = new TraceBuilder();
  const bus = builder.bus('store');
  const subscribe = (fields) =>
    builder.subscribe('change', 'View.draw', { bus, from: 'View.open', ...fields });
  const stayed = subscribe({ handler: 1 });
  const site = builder.site('View.close');
  const lookAlike = { subscription: stayed.id, likeness: 'name' };
  builder.trace.failedUnsubscribes = [
    { bus, event: 'change', time: EPOCH + 10, site, stack: [site], handler: 2, lookAlike },
  ];
  arrange(subscribe, { endedBy: 'listener', unsubscribeSite: site, unsubscribeStack: [site] });
  return findProblems(builder.store());
}

test('it links the line that failed and the line that subscribed', () => {
  expect(problemsWith()).toMatchObject([
    {
      kind: 'failed-unsubscribe',
      sites: [
        { role: 'unsubscribed', name: 'View.close' },
        { role: 'subscribed', name: 'View.open' },
      ],
    },
  ]);
});

test('the subscriptions that it leaves behind are not also a leak', () => {
  const problems = problemsWith((subscribe) => {
    for (let count = 1; count < 12; count++) subscribe({ handler: 10 + count, at: count * 100 });
  });
  expect(problems.map(({ kind }) => kind)).toEqual(['failed-unsubscribe']);
});

test.each([
  ['before it subscribes', (subscribe) => subscribe({ handler: 2, at: 10 })],
  [
    'before it subscribes with a default context',
    (subscribe) => subscribe({ handler: 2 + IDENTITIES, at: 10 }),
  ],
  ['after its `once` has run', (subscribe) => subscribe({ handler: 2, until: 5 })],
  ['from a line that works for others', (subscribe, ended) => subscribe({ handler: 3, until: 5, ...ended })],
])('an `off` %s is no failure', (_, arrange) => {
  expect(problemsWith(arrange).map(({ kind }) => kind)).not.toContain('failed-unsubscribe');
});
