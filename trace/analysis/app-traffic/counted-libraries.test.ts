import { expect, test } from 'vitest';
import { compareTraces } from '../../compare/compare-traces.ts';
import { comparisonText } from '../../compare/comparison-text.ts';
import { toText } from '../../convert/to-text.ts';
import { compileFilter } from '../../filter/compile-filter.ts';
import { toTrace } from '../../store/to-trace.ts';
import { EPOCH, TraceBuilder } from '../../testing/build-trace.ts';
import { interactionTotals } from '../interaction-totals.ts';
import { findProblems } from '../problems/find-problems.ts';
import { summarize } from '../summary.ts';
import { AppTraffic } from './app-traffic.ts';

/** Code whose name begins with `Lib.` is a library's. */
function libraryApp({ counts = true } = {}) {
  const builder = new TraceBuilder();
  if (counts) builder.trace.contexts[0].countsLibraries = true;
  for (const name of ['run', 'draw', 'sampled']) builder.site(`Lib.${name}`, { library: true });
  const bus = builder.bus('Model');
  const count = (event, count, plan = {}) =>
    builder.thin(event, { bus, count, library: true, unheard: 0, blind: true, ...plan });
  return { builder, bus, count };
}

const kindsOf = (builder) => findProblems(builder.store()).map(({ kind }) => kind);

test('a counted run is hidden even on an event that the app publishes, and a file keeps it apart', () => {
  const { builder, bus, count } = libraryApp();
  builder.publish('change', { bus });
  count('change', 30, { at: 2, until: 3, blind: false });
  builder.thin('change', { bus, count: 7, at: 4, until: 5 });
  count('change', 10, { at: 6, until: 7, blind: false });
  const store = builder.store();
  expect(new AppTraffic(store).libraryPublishes).toBe(40);
  expect(toTrace(store).thinnedRuns.map(({ count, library }) => [count, library])).toEqual([
    [40, true],
    [7, undefined],
  ]);
  expect(toText(summarize(builder.trace))).toContain(
    'no publisher, payload or calls are known for 40 publishes',
  );
});

test('a filter on subscribers cannot judge a counted run that somebody received', () => {
  const { builder, count } = libraryApp();
  count('heard', 5);
  count('unheard', 5, { unheard: 5 });
  expect(builder.store().thinnedRuns.map((run) => compileFilter('to:draw').run(run))).toEqual([
    'unknown',
    'none',
  ]);
});

test('an interaction’s total includes the time of counted publishes', () => {
  const { builder, bus } = libraryApp();
  builder.trace.interactions = [
    { id: 'i', context: 'c1', type: 'click', target: 'a', time: EPOCH, libraryTime: 40 },
  ];
  builder.publish('saved', { bus, interaction: 'i', duration: 2 });
  const { publishes } = builder.store();
  expect(interactionTotals(publishes[0].interaction, publishes).time).toBe(42);
});

test('counted publishes are neither the app’s storm nor its unheard publishes', () => {
  const { builder, bus, count } = libraryApp();
  builder.publish('change', { bus });
  count('change', 5000, { at: 2, unheard: 5000, blind: false });
  expect(findProblems(builder.store())).toMatchObject([{ kind: 'no-subscriber', count: 1 }]);
});

test('a name that differs from a library’s is still found, unless the library published that one too', () => {
  const { builder, bus, count } = libraryApp();
  builder.subscribe('chnage', 'View.render', { bus });
  builder.publish('change', { bus, from: 'Lib.run' });
  count('change', 50, { at: 2 });
  expect(kindsOf(builder)).toEqual(['name-mismatch']);
  count('chnage', 1, { at: 3, bus: builder.bus('Model') });
  expect(kindsOf(builder)).toEqual([]);
});

test('a subscriber is not late for an event that a library was already publishing', () => {
  const { builder, bus, count } = libraryApp();
  builder.publish('ready', { bus, at: 10 });
  builder.subscribe('ready', 'View.render', { bus, at: 20 });
  count('ready', 5, { at: 30 });
  expect(kindsOf(builder)).toEqual(['late-subscriber']);
  count('ready', 5, { at: 1, until: 2 });
  expect(kindsOf(builder)).not.toContain('late-subscriber');
});

test('a full store lets libraries’ runs go before any of the app’s', () => {
  const { builder, bus, count } = libraryApp();
  builder.thin('saved', { bus, count: 7 });
  for (let second = 1; second <= 10; second++) count('tick', 100, { at: second * 1000 });
  const store = builder.store();
  store.capacity = 2;
  expect(store.thinnedRuns.map(({ start }) => start - EPOCH)).toEqual([0, 8000, 9000, 10_000]);
  expect(store).toMatchObject({ thinned: 307, dropped: 700 });
});

/** One program, as a recorder that counts libraries sees it, or as one that does not. */
function recordedProgram({ counts, ticks = 100, saves = 1 }) {
  const { builder, bus, count } = libraryApp({ counts });
  const libraryListener = (event) => builder.subscribe(event, counts ? 'Lib.sampled' : 'Lib.draw', { bus });
  if (!counts) libraryListener('idle');
  const onSave = [libraryListener('save'), builder.subscribe('save', 'View.render', { bus })];
  for (let nth = 0; nth < saves; nth++)
    builder.publish('save', { bus, deliveries: onSave.map((to) => ({ to })) });
  const handler = builder.subscribe('order', 'Lib.run', { bus, ...(counts && { inApp: true }) });
  builder.publish('order', { bus, from: 'Lib.run', deliveries: [{ to: handler }] });
  const to = libraryListener('tick');
  const kept = counts ? 3 : 20;
  for (let nth = 0; nth < kept; nth++)
    builder.publish('tick', { bus, from: 'Lib.run', deliveries: [{ to }] });
  // The app publishes one tick of its own, which only a recorder that tells the two apart keeps.
  if (counts) {
    count('tick', ticks - kept, { at: 50 });
    builder.publish('tick', { bus, at: 60, deliveries: [{ to }] });
  } else builder.thin('tick', { bus, count: ticks - kept + 1, at: 50, to: [to] });
  return builder.store();
}

test.each([false, true])(
  'a baseline with libraries in full is the same as one that counts them (library: %s)',
  (library) => {
    const baseline = recordedProgram({ counts: false });
    const comparison = compareTraces(baseline, recordedProgram({ counts: true }), { library });
    expect(comparison).toMatchObject({ flow: 'same', changes: [] });
    expect(comparisonText(comparison, { a: 'old', b: 'new' })).toContain(
      'since B only counted their traffic',
    );

    const changed = compareTraces(baseline, recordedProgram({ counts: true, ticks: 101, saves: 2 }), {
      library,
    });
    expect(changed.changes.filter(({ kind }) => kind === 'event').map(({ event }) => event)).toEqual(
      library ? ['save', 'tick'] : ['save'],
    );
  },
);
