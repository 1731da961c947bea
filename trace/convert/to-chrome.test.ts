import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { TraceBuilder } from '../testing/build-trace.ts';
import { HOSTILE_NAMES, hostileTrace } from '../testing/hostile-trace.ts';
import { toChrome } from './to-chrome.ts';

vi.stubGlobal('DOMRect', class {});
const { TraceModel } = await import('@paulirish/trace_engine');

const eventsOf = (builder) => JSON.parse(toChrome(builder.store()).join('')).traceEvents;

/** What Chrome's own parser makes of it. It drops what it cannot read without a word. */
async function parsed(builder) {
  const model = TraceModel.Model.createWithAllHandlers();
  await model.parse(eventsOf(builder));
  const { Renderer, UserTimings, Flows } = model.parsedTrace().data;
  const outline = ({ entry, children }) =>
    children.length > 0 ? { [entry.name]: children.map(outline) } : entry.name;
  const threads = [...Renderer.processes.values()].flatMap((process) => [...process.threads.values()]);
  return {
    threads: threads.map(({ tree }) => [...(tree?.roots ?? [])].map(outline)),
    entries: threads.flatMap(({ entries }) => entries),
    spans: UserTimings.performanceMeasures,
    flows: Flows.flows.map((flow) => flow.map(({ name }) => name)),
  };
}

test("Chrome's parser finds the nesting, the async spans and the flows", async () => {
  const builder = new TraceBuilder();
  builder.trace.contexts.push({
    id: 'c2',
    kind: 'worker',
    url: 'http://localhost/w.js',
    timerResolution: 0.1,
  });
  const [instant, slow, late, picky] = [['instant'], ['slow'], ['late', { schedule: 'ui' }], ['picky']].map(
    ([name, fields]) => builder.subscribe('Saved', name, fields),
  );
  const { deliveries } = builder.publish('Saved', {
    at: 0,
    duration: 40,
    deliveries: [
      { to: instant },
      { to: slow, duration: 40, settledAfter: 120 },
      { to: late, wait: 45, duration: 2 },
      { to: picky, outcome: 'filtered' },
    ],
  });
  builder.publish('Noted', { at: 0, cause: deliveries[0].id });
  builder.publish('Ticked', { at: 1, context: 'c2' });
  builder.publish('Checked', { at: 40, cause: deliveries[1].id });
  builder.publish('Drawn', { at: 46, cause: deliveries[2].id });

  const { threads, entries, spans, flows } = await parsed(builder);
  expect(threads).toEqual([
    [{ Saved: [{ instant: ['Noted'] }, { slow: ['Checked'] }] }, { late: ['Drawn'] }],
    ['Ticked'],
  ]);
  expect(entries.find(({ name }) => name === 'slow').dur / 1000).toBeCloseTo(40, 1);
  expect(entries.find(({ name }) => name === 'instant').args.shorterThanMs).toBe(0.1);
  expect(
    spans.map(({ name, dur }) => `${name} ${dur / 1000}`).toSorted((a, b) => a.localeCompare(b)),
  ).toEqual(['late (waiting) 45', 'slow (promise) 120']);
  expect(flows).toEqual([['Saved', 'late']]);
});

test("the first publish is inside the bounds that Chrome's parser finds", async () => {
  const builder = new TraceBuilder();
  builder.publish('First', { at: 0 });
  builder.publish('Second', { at: 100 });
  const model = TraceModel.Model.createWithAllHandlers();
  const events = eventsOf(builder);
  await model.parse(events);
  expect(model.parsedTrace().data.Meta.traceBounds.min).toBe(events.find(({ name }) => name === 'First').ts);
});

test('hostile names are only names', async () => {
  expect((await parsed(hostileTrace())).threads).toEqual([HOSTILE_NAMES.map((name) => ({ [name]: [name] }))]);
});

test('whatever the times, every slice is kept and none overlaps another in part', () => {
  const time = fc.nat(5).map((tenths) => tenths / 10);
  const plan = fc.record({
    gap: time,
    cause: fc.nat(),
    calls: fc.array(fc.tuple(time, time), { maxLength: 3 }),
  });
  fc.assert(
    fc.property(fc.array(plan, { maxLength: 20 }), (plans) => {
      const builder = new TraceBuilder();
      const to = builder.subscribe('Saved', 'show');
      const made = [];
      let at = 0;
      for (const { gap, cause, calls } of plans) {
        const deliveries = calls.map(([wait, duration]) => ({ to, wait, duration }));
        made.push(
          ...builder.publish('Saved', {
            at: (at += gap),
            cause: made[cause % (2 * made.length)]?.id ?? null,
            deliveries,
          }).deliveries,
        );
      }
      const slices = eventsOf(builder).filter(({ ph }) => ph === 'X');
      expect(slices).toHaveLength(plans.length + made.length);
      const crossing = (a) =>
        slices.some((b) => a.ts < b.ts && b.ts < a.ts + a.dur && a.ts + a.dur < b.ts + b.dur);
      expect(slices.filter(crossing)).toEqual([]);
    }),
    { seed: 20_261_218, numRuns: 200 },
  );
});

test('a chain of causes deeper than the call stack converts', () => {
  const builder = new TraceBuilder();
  const to = builder.subscribe('Ping', 'again');
  let cause = null;
  for (let depth = 0; depth < 15_000; depth++)
    cause = builder.publish('Ping', { at: 0, cause, deliveries: [{ to }] }).deliveries[0].id;
  expect(eventsOf(builder).filter(({ ph }) => ph === 'X')).toHaveLength(30_000);
});

test('two promises of one subscriber that overlap stay two spans, each with its own end', async () => {
  const builder = new TraceBuilder();
  const search = builder.subscribe('Typed', 'search');
  builder.publish('Typed', { at: 0, deliveries: [{ to: search, settledAfter: 300 }] });
  builder.publish('Typed', { at: 50, deliveries: [{ to: search, settledAfter: 40 }] });
  const { spans } = await parsed(builder);
  expect(spans.map(({ ts, dur }) => [Math.round((ts - spans[0].ts) / 1000), dur / 1000])).toEqual([
    [0, 300],
    [50, 40],
  ]);
});
