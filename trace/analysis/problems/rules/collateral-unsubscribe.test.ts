import { expect, test } from 'vitest';
import { TraceBuilder } from '../../../testing/build-trace.ts';
import { findProblems } from '../find-problems.ts';

/** At 10 ms, `Preview.close` removes its own listener and one that `other` subscribed. */
function kindsOf({ other = 'List.open', endedBy = 'event', publishAt = 20, isThinned = false, returning }) {
  const builder = new TraceBuilder();
  const bus = builder.bus('bus');
  const site = builder.site('Preview.close');
  const ended = { bus, until: 10, endedBy, unsubscribeSite: site, unsubscribeStack: [site] };
  const removed = [other, 'Preview.open'].map((name) => builder.subscribe('reload', name, ended));
  const back = returning ? [builder.subscribe('reload', returning, { bus, at: 15 })] : [];
  const called = publishAt < 10 ? removed : back;
  if (isThinned) builder.thin('reload', { bus, count: 5, at: publishAt });
  else builder.publish('reload', { bus, at: publishAt, deliveries: called.map((to) => ({ to })) });
  return findProblems(builder.store()).map(({ kind }) => kind);
}

test.each([
  ["another class's listener misses a publish", {}],
  ['it misses thinned publishes', { isThinned: true }],
  ['a cleared bus is used again by the one who cleared it', { endedBy: 'bus', returning: 'Preview.open' }],
])('listed under its cause alone: %s', (_, plan) => {
  expect(kindsOf(plan)).toEqual(['collateral-unsubscribe']);
});

test.each([
  ['both listeners are its own', { other: 'Preview.watch' }],
  ['the whole bus is torn down', { endedBy: 'bus' }],
  ['nothing is published afterwards', { publishAt: 5 }],
  ['the other subscribes again in time', { returning: 'List.open' }],
])('quiet when %s', (_, plan) => {
  expect(kindsOf(plan)).not.toContain('collateral-unsubscribe');
});
