import { expect, test } from 'vitest';
import { toChrome } from '../convert/to-chrome.ts';
import { toMermaid } from '../convert/to-mermaid.ts';
import { toText } from '../convert/to-text.ts';
import { compileFilter } from '../filter/compile-filter.ts';
import { TraceBuilder } from '../testing/build-trace.ts';
import { buildGraph, graphOf } from './graph/build-graph.ts';
import { GraphTally } from './graph/graph-tally.ts';
import { findProblems } from './problems/find-problems.ts';
import { statisticsOf } from './statistics/count-statistics.ts';
import { summarize } from './summary.ts';

/** One kept publish that calls `draw`, and 300 thinned ones that call `draw` and `log`. */
function scene() {
  const builder = new TraceBuilder();
  const bus = builder.bus('Scene');
  const draw = builder.subscribe('tick', 'View.draw', { bus });
  builder.publish('tick', { bus, from: 'Loop.step', deliveries: [{ to: draw, duration: 2 }] });
  const log = builder.subscribe('tick', 'Log.write', { bus, at: 5 });
  builder.thin('tick', { bus, at: 10, count: 300, to: [draw, log] });
  return builder;
}

const problemsOf = (builder) => findProblems(builder.store());

test('counts and sums include thinned calls, and percentiles are of the kept ones', () => {
  const summary = summarize(scene().trace);
  expect(summary).toMatchObject({
    publishes: 301,
    thinned: 300,
    duration: 909,
    events: [{ publishes: 301, thinned: 300, calls: 601, selfTime: 8 }],
  });
  expect(summary.subscribers).toMatchObject([
    { calls: 301, thinned: 300, total: 5, p50: 2, max: 2 },
    { calls: 300, self: 3 },
  ]);
  expect(summary.subscribers[1]).not.toHaveProperty('max');
  expect(toText(summary)).toMatch(/^301 publishes \(300 thinned\) over[^]*Kept call p95/);
});

test('the graph gives thinned publishes to the event and its subscribers, and not to a publisher', () => {
  const store = scene().store();
  const mermaid = toMermaid(store);
  expect(mermaid).toContain('301 publishes, 300 thinned');
  expect(mermaid).toContain('-->|1 kept|');
  expect(mermaid).toContain('-->|"300 ×');
  expect(mermaid).not.toContain('never called');
  expect(toChrome(store).join('')).toContain('tick (300 thinned publishes)');
});

test('a tally takes back the runs that are evicted', () => {
  const store = scene().store();
  const tally = new GraphTally(store);
  tally.catchUp();
  store.watch((change) => tally.apply(change));
  store.capacity = 1;
  expect(store).toMatchObject({ thinned: 0, dropped: 300 });
  expect(graphOf(tally, 'function')).toEqual(buildGraph(store));
});

test.each([
  ['event:tick', 'all'],
  ['tick', 'all'],
  ['to:draw', 'all'],
  ['bus:"Scene #1"', 'all'],
  ['-is:error', 'all'],
  ['event:save', 'none'],
  ['to:nobody', 'none'],
  ['is:error', 'none'],
  ['event:save payload:x', 'none'],
  ['from:Loop', 'unknown'],
  ['-from:Loop', 'unknown'],
  ['Loop', 'unknown'],
  ['payload:x', 'unknown'],
  ['slower:1ms', 'unknown'],
  ['is:nested', 'unknown'],
])('the filter %s passes %s of a run', (text, verdict) => {
  expect(compileFilter(text).run(scene().store().thinnedRuns[0])).toBe(verdict);
});

test('a filter that cannot judge thinned calls does not show their subscriber as never called', () => {
  const store = scene().store();
  const filter = compileFilter('-payload:x');
  expect(
    statisticsOf(store, filter).subscribers.map(({ subscription, calls }) => [subscription.name, calls]),
  ).toEqual([['View.draw', 1]]);
  expect([...buildGraph(store, 'function', filter).nodes.values()].map(({ name }) => name)).not.toContain(
    'Log.write',
  );
});

test('a subscriber that came after the only kept publish is not late', () => {
  const builder = scene();
  expect(problemsOf(builder)).toEqual([]);
  Object.assign(builder.trace, { thinned: 0, thinnedRuns: [] });
  expect(problemsOf(builder)).toMatchObject([{ kind: 'late-subscriber' }]);
});

test('a name whose publishes were all thinned is not waited for in vain, and unheard ones are counted', () => {
  const builder = new TraceBuilder();
  const bus = builder.bus('Store');
  builder.thin('updated', { bus, count: 50, to: [builder.subscribe('updated', 'View.draw', { bus })] });
  builder.publish('update', { bus });
  builder.thin('update', { bus, count: 99 });
  expect(problemsOf(builder)).toMatchObject([
    {
      kind: 'no-subscriber',
      count: 100,
      message: 'update was published 100 times (99 thinned) with no subscriber.',
    },
  ]);
});

test.each([
  { count: 2000, buses: 1, kinds: ['storm'] },
  { count: 450, buses: 1, kinds: [] },
  { count: 2000, buses: 2, kinds: ['storm'] },
  { count: 2000, buses: 10, kinds: [] },
])('$count thinned publishes a second on $buses buses give $kinds', ({ count, buses, kinds }) => {
  const builder = new TraceBuilder();
  const to = Array.from({ length: buses }, () =>
    builder.subscribe('tick', 'View.draw', { bus: builder.bus('Sprite') }),
  );
  const calls = to.map(({ id }) => ({ subscription: id, count: count / buses, duration: 1, selfTime: 1 }));
  for (const at of [0, 1000, 2000]) {
    builder.thin('tick', { bus: 'b1', at, until: at + 999, count, to, calls, severalBuses: buses > 1 });
  }
  expect(problemsOf(builder).map(({ kind }) => kind)).toEqual(kinds);
});
