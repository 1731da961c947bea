import { describe, expect, test } from 'vitest';
import { fromTrace } from '../../store/from-trace.ts';
import { toTrace } from '../../store/to-trace.ts';
import { TraceBuilder } from '../../testing/build-trace.ts';
import { findProblems, scanProblems } from './find-problems.ts';

type Plan = (trace: TraceBuilder, bus: string) => unknown;

function build(plan: Plan) {
  const builder = new TraceBuilder();
  plan(builder, builder.bus('shop'));
  return builder;
}

function problemsOf(plan: Plan) {
  const store = build(plan).store();
  const problems = findProblems(store);
  expect(findProblems(fromTrace(JSON.parse(JSON.stringify(toTrace(store)))))).toEqual(problems);
  return problems;
}

const times = (count: number, run: (index: number) => unknown) =>
  Array.from({ length: count }, (_, index) => run(index));
const both =
  (...plans: Plan[]): Plan =>
  (t, bus) =>
    plans.map((plan) => plan(t, bus));
const paused: Plan = (t) => (t.trace.unrecorded = 1);
const dropped: Plan = (t) => (t.trace.dropped = 1);
const publish =
  (event: string, fields = {}): Plan =>
  (t, bus) =>
    t.publish(event, { bus, at: 10, ...fields });
const subscribe =
  (event: string, fields = {}): Plan =>
  (t, bus) =>
    t.subscribe(event, 'View.show', { bus, ...fields });
const deliver =
  (delivery: object, fields = {}): Plan =>
  (t, bus) =>
    t.publish('saved', {
      bus,
      deliveries: [{ to: t.subscribe('saved', 'View.show', { bus, ...fields }), ...delivery }],
    });
const inLibrary: Plan = (t) => t.site('App.run', { library: true });
const grow =
  (gap: number, fields: (index: number) => object = () => ({})): Plan =>
  (t, bus) =>
    times(12, (n) => t.subscribe('saved', 'Row.show', { bus, at: n * gap, ...fields(n) }));
const stream =
  (count: number, gap: number): Plan =>
  (t, bus) => {
    const to = t.subscribe('moved', 'View.show', { bus });
    times(count, (n) => t.publish('moved', { bus, at: 1 + n * gap, deliveries: [{ to }] }));
  };
const chain =
  (events: string[], length: number, payload = (n: number) => n): Plan =>
  (t, bus) => {
    const subscribers = events.map((event) => t.subscribe(event, `On.${event}`, { bus }));
    let cause = null;
    for (let n = 0; n < length; n++) {
      const to = subscribers[n % events.length]!;
      cause = t.publish(to.event, { bus, cause, payload: payload(n), deliveries: [{ to }] }).deliveries[0]!
        .id;
    }
  };
const mismatch = both(subscribe('cart:updated'), publish('cart:update'));
const late = both(publish('ready'), subscribe('ready', { at: 15 }));

const FAULTS: [kind: string, plan: Plan, message: string][] = [
  [
    'no-subscriber',
    both(publish('saved'), publish('saved')),
    'saved was published 2 times with no subscriber.',
  ],
  [
    'no-subscriber',
    both(publish('reply:1'), publish('reply:22')),
    'reply:1 and names like it were published 2 times with no subscriber.',
  ],
  [
    'no-subscriber',
    (t, bus) => [subscribe('saved')(t, bus), publish('saved')(t, t.bus('shop'))],
    'saved was published with no subscriber, while View.show subscribes to it on another instance of the bus.',
  ],
  [
    'late-subscriber',
    late,
    'View.show subscribed to ready 5.0 ms after its only publish in this trace, and missed it.',
  ],
  [
    'name-mismatch',
    mismatch,
    '"cart:update" is published, but View.show waits for "cart:updated", which has no publish in this trace.',
  ],
  [
    'subscription-leak',
    grow(200),
    'Row.show has 12 live subscriptions to saved on one bus, added on 12 occasions, and none has ended in this trace.',
  ],
  [
    'subscription-leak',
    grow(200, () => ({ handler: 7 })),
    'Row.show is subscribed to saved 12 times on one bus.',
  ],
  [
    'slow-subscriber',
    both(deliver({ duration: 20 }), deliver({ duration: 30 })),
    'View.show took longer than a frame 2 times, at worst 30.0 ms on saved.',
  ],
  [
    'slow-subscriber',
    both((t) => (t.trace.contexts[0].kind = 'node'), deliver({ duration: 20 }), deliver({ duration: 30 })),
    'View.show took longer than 16.7 ms 2 times, at worst 30.0 ms on saved.',
  ],
  [
    'subscriber-error',
    deliver({ outcome: 'rejected', error: { name: 'TypeError', message: 'no cart', stack: [] } }),
    'View.show rejected on saved with TypeError: no cart',
  ],
  ['cycle', chain(['a', 'b'], 1201), 'a sets itself off (a → b → a), 601 times in one chain.'],
  ['cycle', chain(['a'], 3, () => 0), 'a sets itself off (a → a), 3 times in one chain.'],
  ['storm', stream(600, 1), 'moved was published 600 times within a second.'],
];

describe.each(FAULTS)('%s, case %#', (kind, plan, message) => {
  test('is one problem, with a sentence and a site', () => {
    const problems = problemsOf(plan);
    expect(problems).toMatchObject([{ kind, message }]);
    expect(problems[0]!.sites[0]).toMatchObject({ file: expect.stringMatching(/^src\//) });
  });
});

test.each(FAULTS.filter((_, index) => index !== 1 && index !== 2))(
  '%s is found in a file with only the required fields',
  (kind, plan) => {
    const optional = ['buses', 'bus', 'handler'];
    const trace = JSON.parse(JSON.stringify(build(plan).trace), (key, value) =>
      optional.includes(key) ? undefined : value,
    );
    for (const each of trace.publishes) delete each.duration;
    expect(findProblems(fromTrace(trace)).map((problem) => problem.kind)).toEqual([kind]);
  },
);

test.each<[string, Plan]>([
  [
    'a publish with untraced subscribers',
    both(subscribe('cart:updated'), publish('cart:update', { untraced: 0 })),
  ],
  ['a publish whose deliveries were cut', publish('saved', { droppedDeliveries: 3 })],
  ['a publish whose deliveries are yet to arrive', both(subscribe('saved'), publish('saved'))],
  ['a filtered delivery', deliver({ outcome: 'filtered' })],
  ['a delivery to a wildcard', deliver({}, { event: '*', wildcard: true })],
  ['a publish after the subscriber left', both(deliver({}, { until: 5 }), publish('saved'))],
  [
    'a model that nobody watches, beside one that is watched',
    (t, bus) => [deliver({})(t, bus), publish('saved')(t, t.bus('shop'))],
  ],
  ['a library event, with a subscriber after it', both(inLibrary, late)],
  ['an adopted subscription', both(publish('ready'), subscribe('ready', { at: 15, adopted: true }))],
  ['like names that both work', both(deliver({}), subscribe('save'))],
  ['rows that subscribe at once', grow(1)],
  ['rows of which one was removed', grow(200, (n) => (n === 3 ? { until: 900 } : {}))],
  [
    'rows with a bus each',
    (t) => times(12, (n) => subscribe('saved', { at: n * 200, handler: 7 })(t, t.bus('row'))),
  ],
  [
    'a handler subscribed again after it left',
    both(subscribe('saved', { handler: 7, until: 5 }), subscribe('saved', { handler: 7, at: 6 })),
  ],
  ['time in nested publishes or awaiting', deliver({ duration: 90, selfTime: 2, settledAfter: 900 })],
  [
    'one tick of a coarse clock',
    both((t) => (t.trace.contexts[0]!.timerResolution = 100), deliver({ duration: 100 })),
  ],
  ['a skipped delivery', deliver({ outcome: 'skipped' })],
  ['bounded recursion', chain(['a'], 20)],
  ['a two-way binding that settles', chain(['a', 'b'], 4, () => 0)],
  ['a publish on every frame', stream(2000, 8)],
])('%s is no problem', (_, plan) => {
  expect(problemsOf(plan)).toEqual([]);
});

test.each<[string, Plan]>([
  ['a subscriber long after the publish', both(publish('ready'), subscribe('ready', { at: 5000 }))],
  ['a late subscriber, when recording was paused', both(late, paused)],
  ['a late subscriber, when publishes were dropped', both(late, dropped)],
  ['another ending, when recording was paused', both(mismatch, paused)],
  [
    'a like name on another bus',
    (t, bus) => [subscribe('cart:updated')(t, bus), publish('cart:update')(t, t.bus('other'))],
  ],
  [
    'a subscriber in another context',
    (t, bus) => {
      t.trace.contexts.push({ id: 'c2', kind: 'frame', url: 'http://localhost/frame', timerResolution: 0.1 });
      t.trace.buses!.push({ id: 'far', context: 'c2', name: 'shop', kind: 'emitter' });
      publish('ready')(t, bus);
      subscribe('ready', { at: 15 })(t, 'far');
    },
  ],
])('%s is only a publish with no subscriber', (_, plan) => {
  expect(problemsOf(plan)).toMatchObject([
    { kind: 'no-subscriber', message: expect.stringMatching(/no subscriber\.$/) },
  ]);
});

test('the gravest come first', () => {
  const problems = problemsOf(
    both(publish('lost'), deliver({ outcome: 'threw', duration: 50 }), deliver({ duration: 50 })),
  );
  expect(problems.map(({ severity }) => severity)).toEqual(['error', 'warning', 'info']);
});

test('a scan counts only what is in its scope, and outlasts a change to the store', () => {
  const store = build(
    both(publish('lost'), publish('lost', { at: 20 }), publish('gone', { at: 30 })),
  ).store();
  const [, wanted] = store.publishes;
  const scan = scanProblems(store, (occurrence) => occurrence.publish === wanted);
  let step = scan.next();
  store.clear();
  while (!step.done) step = scan.next();
  expect(step.value.total).toBe(2);
  expect(step.value.findings).toMatchObject([{ event: 'lost', count: 1 }]);
});
