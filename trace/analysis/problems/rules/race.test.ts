import { expect, test } from 'vitest';
import { TraceBuilder } from '../../../testing/build-trace.ts';
import { findProblems } from '../find-problems.ts';

function kindsOf({ event = 'refresh', payloads = [null, null], gap = 20, first = {} }) {
  const builder = new TraceBuilder();
  const to = builder.subscribe(event, 'View.load');
  builder.publish(event, { at: 1, payload: payloads[0], deliveries: [{ to, settledAfter: 100, ...first }] });
  builder.publish(event, { at: 1 + gap, payload: payloads[1], deliveries: [{ to, settledAfter: 10 }] });
  return findProblems(builder.store()).map(({ kind }) => kind);
}

test.each([
  ['the earlier run ends last', {}],
  ['both are about one record', { payloads: [{ id: 1 }, { id: 1 }], gap: 0 }],
  ['another record is selected', { event: 'rowSelected', payloads: [{ id: 1 }, { id: 2 }] }],
  ['text is typed', { payloads: ['p', 'pu'], gap: 0 }],
])('a race: %s', (_, plan) => {
  expect(kindsOf(plan)).toEqual(['race']);
});

test.each([
  ['the runs end in order', { gap: 95 }],
  ['the runs do not overlap', { gap: 200 }],
  ['the earlier run was rejected', { first: { outcome: 'rejected' } }],
  ['they are jobs', { event: 'job:ready' }],
  ['they are about two records', { payloads: [{ orderId: 1 }, { orderId: 2 }] }],
  ['they are about two files', { payloads: ['a.png', 'b.png'] }],
  ['one loop published both', { payloads: [1, 2], gap: 0 }],
])('no race: %s', (_, plan) => {
  expect(kindsOf(plan)).not.toContain('race');
});
