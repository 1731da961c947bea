import { describe, expect, test } from 'vitest';
import { fromTrace } from '../../store/from-trace.ts';
import { toTrace } from '../../store/to-trace.ts';
import { TraceBuilder } from '../../testing/build-trace.ts';
import { findProblems } from './find-problems.ts';

function problemsOf(plan) {
  const builder = new TraceBuilder();
  plan(builder, builder.bus('shop'));
  const store = builder.store();
  const problems = findProblems(store);
  expect(findProblems(fromTrace(JSON.parse(JSON.stringify(toTrace(store)))))).toEqual(problems);
  return problems;
}

const verdicts = (plan) => problemsOf(plan).map(({ severity, kind }) => `${severity} ${kind}`);

describe('an early publish', () => {
  const missing = (early, at, later) => (t, bus) => {
    for (const time of early) t.publish('ready', { bus, at: time });
    const to = t.subscribe('ready', 'View.show', { bus, at });
    t.publish('ready', { bus, at: later, deliveries: [{ to }] });
  };

  test('stays listed after a later one succeeds, with both lines', () => {
    expect(problemsOf(missing([10], 15, 900))).toMatchObject([
      {
        severity: 'warning',
        message: 'View.show subscribed to ready 5.0 ms after its first publish in this trace, and missed it.',
        sites: [{ name: 'App.run' }, { name: 'View.show' }],
      },
    ]);
  });

  test('counts in a burst, and not among the ticks of a timer', () => {
    expect(problemsOf(missing([10, 10.1, 10.2], 15, 20))[0].message).toContain('missed 3 publishes');
    expect(verdicts(missing([10, 20, 30], 35, 40))).toEqual([]);
  });

  test('is missed by a subscription that a framework made', () => {
    const plan = (t, bus) => [t.site('View.show', { library: true }), missing([10], 15, 900)(t, bus)];
    expect(verdicts(plan)).toEqual(['warning late-subscriber']);
  });

  test('is not missed by a view that was closed at the time', () => {
    const plan = (t, bus) => [
      t.subscribe('ready', 'View.show', { bus, until: 5 }),
      missing([10], 15, 900)(t, bus),
    ];
    expect(verdicts(plan)).toEqual([]);
  });
});

describe('a subscriber on another instance', () => {
  const apart = (t, bus) => {
    t.subscribe('saved', 'View.show', { bus });
    t.publish('saved', { bus: t.bus('shop') });
  };

  test('is a warning, unless publishes were lost', () => {
    expect(verdicts(apart)).toEqual(['warning no-subscriber']);
    expect(verdicts((t, bus) => [apart(t, bus), (t.trace.dropped = 1)])).toEqual(['info no-subscriber']);
  });

  test('is nothing among many models', () => {
    const plan = (t, bus) => {
      apart(t, bus);
      apart(t, t.bus('shop'));
      const working = t.bus('shop');
      t.publish('saved', {
        bus: working,
        deliveries: [{ to: t.subscribe('saved', 'View.show', { bus: working }) }],
      });
    };
    expect(verdicts(plan)).toEqual([]);
  });
});

describe('a DOM event that stops short', () => {
  const stopping = (lacks) => (t, bus) => {
    const { id } = t.subscribe('closed', 'List.remove', { bus: t.bus('List') });
    t.publish('closed', { bus, untraced: 0, unreached: [{ subscription: id, lacks }] });
  };

  test.each([
    ['bubbles', '{ bubbles: true }'],
    ['composed', '{ composed: true }'],
    ['both', '{ bubbles: true, composed: true }'],
  ])('for lack of %s is mended with %s', (lacks, options) => {
    expect(problemsOf(stopping(lacks))).toMatchObject([
      { severity: 'warning', remedy: expect.stringContaining(options) },
    ]);
  });

  test('is nothing to an ancestor that dispatches its own', () => {
    const plan = (t, bus) => {
      stopping('bubbles')(t, bus);
      const [to] = t.trace.subscriptions;
      t.publish('closed', { bus: to.bus, deliveries: [{ to }] });
    };
    expect(verdicts(plan)).toEqual([]);
  });
});

test.each([
  { awaited: 'connected', published: ['connect'], expected: ['warning name-mismatch'] },
  { awaited: 'connection', published: ['connect'], expected: ['warning name-mismatch'] },
  { awaited: 'connected', published: ['connect', 'connected'], expected: [] },
])('waiting for $awaited from a library that publishes $published', ({ awaited, published, expected }) => {
  const plan = (t, bus) => {
    for (const name of ['Lib.run', 'Lib.own']) t.site(name, { library: true });
    const listeners = [
      t.subscribe('connect', 'Lib.own', { bus }),
      t.subscribe(awaited, 'View.show', { bus }),
    ];
    published.forEach((event, at) =>
      t.publish(event, { bus, from: 'Lib.run', deliveries: [{ to: listeners[at] }] }),
    );
  };
  expect(verdicts(plan)).toEqual(expected);
});

test.each([
  { source: 'the app', frames: ['App.run'], expected: ['warning storm'] },
  { source: 'a stream', frames: ['addChunk', 'App.run'], expected: [] },
  { source: 'a library', frames: ['Lib.run'], expected: [] },
  { source: 'fake timers', frames: ['App.run', 'callTimer'], expected: [] },
])('600 publishes at once from $source give $expected', ({ frames, expected }) => {
  const plan = (t, bus) => {
    t.site('addChunk', { library: true, file: 'node:internal/streams/readable' });
    for (const name of ['Lib.run', 'callTimer']) t.site(name, { library: true });
    const stack = frames.map((name) => t.site(name));
    const from = frames.includes('App.run') ? 'App.run' : 'Lib.run';
    const to = t.subscribe('data', 'View.show', { bus });
    for (let at = 1; at <= 600; at++) t.publish('data', { bus, at, from, stack, deliveries: [{ to }] });
  };
  expect(verdicts(plan)).toEqual(expected);
});

describe('a slow subscriber', () => {
  const slowAt = (name, times) => (t, bus) => {
    const to = t.subscribe('saved', name, { bus });
    for (const at of times) t.publish('saved', { bus, at, deliveries: [{ to, duration: 90 }] });
  };

  test.each([
    { times: [10], severity: 'info' },
    { times: [10, 200], severity: 'warning' },
    { times: [9000], severity: 'warning' },
  ])('at $times ms is of severity $severity', ({ times, severity }) => {
    expect(verdicts(slowAt('View.show', times))).toEqual([`${severity} slow-subscriber`]);
  });

  test("of a library's is marked, and comes last", () => {
    const problems = problemsOf((t, bus) => {
      t.site('Lib.draw', { library: true });
      slowAt('Lib.draw', [10, 200])(t, bus);
      t.publish('lost', { bus, at: 500 });
    });
    expect(problems).toMatchObject([
      { kind: 'no-subscriber' },
      { severity: 'info', message: expect.stringContaining("a library's subscriber") },
    ]);
  });
});
