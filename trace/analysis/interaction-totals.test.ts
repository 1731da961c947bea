import { expect, test } from 'vitest';
import { TraceBuilder } from '../testing/build-trace.ts';
import { interactionTotals } from './interaction-totals.ts';

test("an interaction's time counts a nested publish once, and its scheduled subscribers too", () => {
  const builder = new TraceBuilder();
  const call = (event, duration, fields) => ({ to: builder.subscribe(event, 'View.draw', fields), duration });
  const outer = builder.publish('Saved', { deliveries: [call('Saved', 10)] });
  builder.publish('Drawn', {
    cause: outer.deliveries[0].id,
    duration: 4,
    deliveries: [call('Drawn', 4), call('Drawn', 2, { schedule: 'ui' })],
  });
  builder.publish('Logged', { at: 20, deliveries: [call('Logged', 1)] });
  builder.publish('Unrelated', { at: 30, deliveries: [call('Unrelated', 100)] });
  const { publishes, contexts } = builder.store();
  const click = { id: 1, context: contexts[0], type: 'click', target: 'button#save', time: 0 };
  for (const publish of publishes.slice(0, 3)) publish.interaction = click;
  expect(interactionTotals(click, publishes)).toEqual({ publishes: 3, time: 13 });
});
