import { expect, test } from 'vitest';
import { nestSlices } from '../convert/nest-slices.ts';
import { toChrome } from '../convert/to-chrome.ts';
import { toMarkdown } from '../convert/to-markdown.ts';
import { toMermaid } from '../convert/to-mermaid.ts';
import { checkTrace } from '../file/check-trace.ts';
import { EPOCH, TraceBuilder } from '../testing/build-trace.ts';
import { interactionTotals } from './interaction-totals.ts';
import { findProblems } from './problems/find-problems.ts';
import { summarize } from './summary.ts';

/** Goes round the steps, each `[event, via, milliseconds since the one before]`. Each delivery takes `work`. */
function chain(steps, { rounds = 1, work = 0.1, payload = (round) => round } = {}) {
  const builder = new TraceBuilder();
  builder.trace.interactions = [{ id: 'i1', context: 'c1', type: 'click', target: 'button', time: EPOCH }];
  const subscriptions = new Map(steps.map(([event]) => [event, builder.subscribe(event, `on${event}`)]));
  let [at, cause] = [0, null];
  for (let round = 0; round < rounds; round++) {
    for (const [event, via, gap] of steps) {
      at += gap;
      const deliveries = [{ to: subscriptions.get(event), duration: work }];
      const fields = {
        at,
        cause,
        deliveries,
        payload: payload(round),
        interaction: 'i1',
        ...(cause && via && { causeVia: via }),
      };
      cause = builder.publish(event, fields).deliveries[0].id;
    }
  }
  return builder;
}

const same = () => null;
const loop = (text) =>
  text
    .split(', ')
    .map((step) => step.split(' '))
    .map(([event, via, gap]) => [event, via === 'sync' ? undefined : via, Number(gap)]);

test.each([
  ['one event that sets a timer of 0 for itself', 0, 'Poll async 1', { payload: same }],
  ['a poll and its result, paced by a timer', 0, 'Poll async 10, Result async 0.2', { payload: same }],
  ['frames whose work leaves no wait', 0, 'Update async 16, Render sync 0', { work: 15 }],
  ['jobs handed to a worker one by one', 0, 'Job message 1, Done message 1', {}],
  ['a ping-pong across awaits', 1, 'Ping async 0.2, Pong async 0.2', {}],
  ['a ping-pong across timers of 0', 1, 'Ping async 4.3, Pong async 4.3', {}],
  ['a ping-pong with one await', 1, 'Ping async 0.2, Pong sync 0', {}],
  ['a ping-pong with a worker', 1, 'Ping message 1, Pong message 1', { payload: same }],
])('%s makes %i cycles', (_, cycles, steps, options) => {
  const problems = findProblems(chain(loop(steps), { rounds: 60, ...options }).store());
  expect(problems.filter(({ kind }) => kind === 'cycle')).toHaveLength(cycles);
});

const saving = () => chain(loop('Save sync 1, Saved async 14'), { work: 2 });

test('an async effect lies outside its cause', () => {
  const { publishes } = saving().store();
  expect(publishes[1].depth).toBe(0);
  expect(interactionTotals(publishes[0].interaction, publishes).time).toBe(4);
  const roots = nestSlices(publishes, EPOCH).filter(({ parent }) => !parent);
  expect(roots.map(({ start }) => start)).toEqual([1000, 15_000]);
});

test('the converters show it with its delay', () => {
  const builder = saving();
  expect(toMermaid(builder.store())).toContain('-.->|"1 · async +12.0 ms"|');
  expect(toMarkdown(summarize(builder.trace))).toContain(
    '| `Save` | `onSave` | `Saved` | `async` | 1 | 12.0 ms |',
  );
  const { traceEvents } = JSON.parse(toChrome(builder.store()).join(''));
  const startOf = (slice) => traceEvents.find(({ name }) => name === slice).ts;
  expect(traceEvents.filter(({ name }) => name === 'async')).toMatchObject([
    { ph: 's', ts: startOf('onSave') },
    { ph: 'f', ts: startOf('Saved') },
  ]);
});

test('a file is refused for a causeVia that is unknown, or has no cause', () => {
  const { trace } = saving();
  trace.publishes[0].causeVia = 'async';
  expect(() => checkTrace(trace)).toThrow('publishes[0].causeVia is "async", but the publish has no cause.');
  trace.publishes[0].causeVia = 'pigeon';
  expect(() => checkTrace(trace)).toThrow('publishes[0].causeVia');
});
