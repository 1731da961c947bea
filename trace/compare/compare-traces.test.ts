import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compileFilter } from '../filter/compile-filter.ts';
import { fromTrace } from '../store/from-trace.ts';
import { TraceBuilder } from '../testing/build-trace.ts';
import { hostileTrace } from '../testing/hostile-trace.ts';
import { compareTraces } from './compare-traces.ts';
import { comparisonText } from './comparison-text.ts';

function built(play) {
  const builder = new TraceBuilder();
  play(builder);
  return builder.store();
}
const compare = (playA, playB, options?) => compareTraces(built(playA), built(playB), options);
const brief = ({ changes }) =>
  changes.map(({ kind, change, event, name }) => [kind, change, event, name].join(' ').trim());
const times = (count, step) => Array.from({ length: count }, (_, index) => step(index));

/** One event, published `count` times to subscribers given as `[name, site, delivery]`. */
const saved =
  (subscribers, count = 1) =>
  (builder) => {
    const deliveries = subscribers.map(([name, site, delivery], index) => {
      builder.site(`site ${index}`, { file: 'src/view.ts', ...site });
      return { to: builder.subscribe('Saved', name, { from: `site ${index}` }), ...delivery };
    });
    times(count, () => builder.publish('Saved', { deliveries }));
  };

describe('any program', () => {
  const programs = fc.array(
    fc.record({
      publishes: fc.integer({ min: 1, max: 4 }),
      subscribers: fc.integer({ min: 1, max: 3 }),
      caused: fc.boolean(),
    }),
    { minLength: 2, maxLength: 5 },
  );
  const seeded = { seed: 16, numRuns: 40 };

  function traceOf(program) {
    const builder = new TraceBuilder();
    let last;
    for (const [
      index,
      { publishes, subscribers, caused, from = 'App.run', outcome = 'ok' },
    ] of program.entries()) {
      const deliveries = times(subscribers, (nth) => ({
        to: builder.subscribe(`E${index}`, `View.on${nth}`),
        outcome,
      }));
      const cause = caused && last ? last.deliveries[0].id : null;
      last = times(publishes, () => builder.publish(`E${index}`, { deliveries, cause, from })).at(-1);
    }
    return builder.trace;
  }

  test('is the same with other ids, times, lines and folders', () => {
    fc.assert(
      fc.property(programs, fc.nat(1000), (program, shift) => {
        const moved = JSON.parse(JSON.stringify(traceOf(program)), (key, value) => {
          if (['id', 'context', 'subscription', 'cause'].includes(key) && value !== null)
            return `${value}-${shift}`;
          if (['time', 'start', 'subscribedAt', 'line'].includes(key)) return value + shift;
          return key === 'file' ? `file:///home/u${shift}/${value}?t=${shift}` : value;
        });
        expect(compareTraces(fromTrace(traceOf(program)), fromTrace(moved))).toMatchObject({
          flow: 'same',
          changes: [],
        });
      }),
      seeded,
    );
  });

  test.each([
    ['event count', ({ publishes }) => ({ publishes: publishes + 1 })],
    ['event went', () => ({ publishes: 0 })],
    ['subscriber appeared', ({ subscribers }) => ({ subscribers: subscribers + 1 })],
    ['subscriber went', ({ subscribers }) => ({ subscribers: subscribers - 1 })],
    ['subscriber outcomes', () => ({ outcome: 'threw' })],
    ['publisher appeared', () => ({ from: 'Timer.tick' })],
    ['cause (appeared|went)', ({ caused }) => ({ caused: !caused })],
  ])('shows a planted change: %s', (expected, plant) => {
    fc.assert(
      fc.property(programs, (program) => {
        const changed = program.with(-1, { ...program.at(-1), ...plant(program.at(-1)) });
        const found = compareTraces(fromTrace(traceOf(program)), fromTrace(traceOf(changed)));
        expect(found.flow).toBe('differs');
        expect(brief(found)).toContainEqual(expect.stringMatching(`^${expected} E${program.length - 1}`));
        expect(new Set(found.changes.map(({ event }) => event)).size).toBe(1);
      }),
      seeded,
    );
  });
});

test.each([
  ['http://localhost:5173/src/view.ts?t=1', 'http://localhost:4000/src/view.ts?t=2'],
  ['assets/index-BxK3a9_z.js', 'assets/index-C-0dEfgh.js'],
  ['main.4f3a2b1c9d.js', 'main.00ab2b1c77.js'],
  ['C:\\work\\shop\\view.js', '~/shop/view.js'],
])('%s is the same file as %s', (one, other) => {
  expect(brief(compare(saved([['draw', { file: one }]]), saved([['draw', { file: other }]])))).toEqual([]);
});

test('a namesake in another file is another subscriber', () => {
  expect(
    brief(compare(saved([['draw', { file: 'list.ts' }]]), saved([['draw', { file: 'chart.ts' }]]))),
  ).toEqual(['subscriber went Saved draw', 'subscriber appeared Saved draw']);
});

test('two anonymous subscribers of one file stay apart when lines move, and a third is found', () => {
  const pair = (shift) => [
    ['', { line: 5 + shift, column: 3 }],
    ['', { line: 6 + shift, column: 3 }, { outcome: 'threw' }],
  ];
  expect(brief(compare(saved(pair(0)), saved(pair(1))))).toEqual([]);
  const { changes } = compare(saved(pair(0)), saved([['', { line: 5, column: 7 }], ...pair(1)]));
  expect(changes).toMatchObject([{ change: 'appeared', b: { site: { line: 5 } } }]);
});

test('a callback that is renamed by getting a neighbour has not changed', () => {
  const found = compare(saved([['View.start']]), saved([['View.start > on Saved'], ['View.log']]));
  expect(brief(found)).toEqual(['subscriber appeared Saved View.log']);
});

test('a minified build with no map matches the development build', () => {
  const minified = (column) => ({ file: 'assets/index.js', mapped: false, line: 1, column });
  const development = saved([['View.draw'], ['Log.write']]);
  expect(
    compare(
      development,
      saved([
        ['e', minified(900)],
        ['t', minified(1200)],
      ]),
    ).flow,
  ).toBe('same');
  expect(compare(development, saved([['e', minified(900)]])).flow).toBe('differs');
});

test('instances of a bus, and ids in names, make no difference', () => {
  const play = (buses, id) => (builder) => {
    const all = times(buses, () => builder.bus('Job'));
    times(2, (index) => builder.publish(`done:${id}`, { bus: all[index % buses] }));
  };
  expect(compare(play(1, crypto.randomUUID()), play(2, crypto.randomUUID())).flow).toBe('same');
});

test('a changed order is reported, and is no change of flow', () => {
  expect(compare(saved([['a'], ['b'], ['c']]), saved([['c'], ['a'], ['b']]))).toMatchObject({
    flow: 'same',
    changes: [{ change: 'order', name: 'c', overtook: 'a' }],
  });
});

test.each([
  [1, 5, 10, true],
  [0.1, 40, 1, true],
  [10, 60, 1, false],
  [0.01, 0.5, 100, false],
  [20, 30, 10, false],
  [0.1, 4, 2, false],
  [0.1, 20, 1, false],
  [5, 1, 10, false],
])('from %d ms to %d ms in %d calls: slower is %s', (before, after, calls, slower) => {
  const play = (duration) => saved([['draw', {}, { duration }]], calls);
  expect(compare(play(before), play(after))).toMatchObject({
    flow: 'same',
    changes: slower ? [{ change: 'slower', a: { selfTime: before }, b: { selfTime: after } }] : [],
  });
});

test('one long pause is no slowdown', () => {
  const play = (pause) => (builder) => {
    const to = builder.subscribe('Saved', 'draw');
    for (const duration of [0.1, pause, 0.1]) builder.publish('Saved', { deliveries: [{ to, duration }] });
  };
  expect(compare(play(0.1), play(500)).changes).toEqual([]);
});

describe('with thinning', () => {
  const play = (publishers, thinned) => (builder) => {
    const bus = builder.bus('Game');
    const to = builder.subscribe('tick', 'draw', { bus });
    for (const from of publishers) builder.publish('tick', { bus, from, deliveries: [{ to }] });
    builder.thin('tick', { bus, count: thinned, to: [to] });
  };
  const first = times(50, () => 'Loop.step');

  test('what was sampled makes no difference, and is named', () => {
    expect(compare(play([...first, 'Rare.step'], 949), play(first, 950))).toMatchObject({
      changes: [],
      partly: [{ event: 'tick', bus: 'Game', reason: 'thinned' }],
    });
  });

  test('one publish more does, as does another publisher among the first', () => {
    expect(brief(compare(play(first, 950), play(first, 951)))).toEqual(['event count tick']);
    expect(brief(compare(play(first, 950), play(first.with(3, 'Rare.step'), 950)))).toEqual([
      'publisher appeared tick Rare.step',
    ]);
  });
});

test("a library's traffic and a stream's chunks are left out, unless asked for", () => {
  const play = (count) => (builder) => {
    const bus = builder.bus('Socket');
    builder.site('addChunk', { file: 'node:internal/streams/readable', library: true });
    const inner = builder.subscribe('timeout', 'onTimeout', { bus, from: 'addChunk' });
    const own = builder.subscribe('data', 'Upload.take', { bus });
    times(count, () => builder.publish('timeout', { bus, from: 'addChunk', deliveries: [{ to: inner }] }));
    times(count, () => builder.publish('data', { bus, from: 'addChunk', deliveries: [{ to: own }] }));
  };
  expect(compare(play(2), play(3))).toMatchObject({
    flow: 'same',
    b: { libraryPublishes: 3 },
    partly: [{ event: 'data', reason: 'chunks' }],
  });
  expect(brief(compare(play(2), play(3), { library: true }))).toEqual(['event count timeout']);
});

test.each([
  [(trace) => (trace.dropped = 2), '2 publishes dropped.'],
  [(trace) => (trace.contexts[0].note = 'Its end may be missing.'), 'Its end may be missing.'],
])('an incomplete trace makes only what it lacks unsure', (damage, gap) => {
  const damaged = (count) => (builder) => {
    saved([['draw']], count)(builder);
    damage(builder.trace);
  };
  expect(compare(saved([['draw']], 3), damaged(1))).toMatchObject({ flow: 'unclear', b: { gaps: [gap] } });
  expect(compare(saved([['draw']], 3), damaged(4)).flow).toBe('differs');
});

test('hostile names stay text, and each filter finds its publishes', () => {
  const store = hostileTrace().store();
  const found = compareTraces(new TraceBuilder().store(), store);
  expect(comparisonText(found, { a: '\u001b[2J', b: 'b' }).replaceAll('\n', '')).not.toMatch(
    /[\p{Cc}\u202e]/u,
  );
  expect(
    found.changes.map(({ b }) => store.publishes.filter(compileFilter(b.filter).publish).length),
  ).toEqual(times(12, () => 1));
});

test('the text leads with the verdict, and tells a changed count once', () => {
  const found = compare(saved([['draw', { line: 7 }]]), saved([['draw', { line: 9 }]], 2));
  expect(comparisonText(found, { a: 'old.json', b: 'new.json' })).toBe(`The flow differs: 1 change.
A: old.json, 1 publish
B: new.json, 2 publishes

Counts changed
  What   Event  Who  Site          A  B
  event  Saved       src/app.ts:2  1  2
`);
});
