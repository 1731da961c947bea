import { EventEmitter } from 'node:events';
import fc from 'fast-check';
import { BehaviorSubject } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { clearTrace, configure, TracedEvent, traceEmitter } from '../../index.ts';
import { collectUntil } from '../../testing/collect.ts';
import { freshRecorder, recorded, spin } from '../../testing/recorded.ts';
import { HeatTable, noteEnded, wantsSample } from './heat.ts';

freshRecorder();

let buses = 0;
/** Of a type of its own, so that no test inherits another's heat. */
function thinBus() {
  configure({ thin: true });
  return traceEmitter(new EventEmitter(), { name: `bus${buses++}` });
}

const times = (count, step) => Array.from({ length: count }, (_, index) => step(index));
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
const keptOf = (trace, event) => trace.publishes.filter((publish) => publish.event === event);
const runsOf = (trace, event) => (trace.thinnedRuns ?? []).filter((run) => run.event === event);
const publishesOf = (trace, event) =>
  keptOf(trace, event).length + sum(runsOf(trace, event).map(({ count }) => count));

function callsOf(trace, name) {
  const isOwn = ({ subscription }) => trace.subscriptions.find(({ id }) => id === subscription).name === name;
  const kept = trace.publishes.flatMap(({ deliveries }) => deliveries).filter(isOwn);
  const thinned = (trace.thinnedRuns ?? []).flatMap(({ calls }) => calls).filter(isOwn);
  return kept.filter(({ outcome }) => outcome !== 'filtered').length + sum(thinned.map(({ count }) => count));
}

test('a hot event is kept at first, then sampled, and counted exactly by event and by subscriber', () => {
  const bus = thinBus();
  bus.on('tick', function always() {});
  times(30_000, (index) => {
    if (index === 20_000) bus.on('tick', function late() {});
    bus.emit('tick', index);
    if (index % 10_000 === 0) bus.emit('rare', index);
  });
  const trace = recorded();
  const kept = keptOf(trace, 'tick').map(({ payload }) => payload);
  expect(kept.slice(0, 50)).toEqual(times(50, (index) => index));
  expect(kept.at(-1)).toBeGreaterThan(29_000);
  expect(kept.length).toBeLessThan(1000);
  expect(keptOf(trace, 'rare')).toHaveLength(3);
  expect([trace.dropped, trace.publishes.length + trace.thinned]).toEqual([0, 30_003]);
  expect([publishesOf(trace, 'tick'), callsOf(trace, 'always'), callsOf(trace, 'late')]).toEqual([
    30_000, 30_000, 10_000,
  ]);
});

test('it is off unless asked for', () => {
  const bus = traceEmitter(new EventEmitter());
  times(500, () => bus.emit('tick'));
  expect(recorded().publishes).toHaveLength(500);
});

test('new emitters of one class share the heat of an event, and event classes do not', () => {
  configure({ thin: true });
  class Sprite extends EventEmitter {}
  traceEmitter(Sprite.prototype);
  times(400, () => new Sprite().emit('born'));
  times(100, () => new TracedEvent().publish());
  const trace = recorded();
  expect(keptOf(trace, 'born').length).toBeLessThan(40);
  expect(runsOf(trace, 'born')[0]).toMatchObject({ severalBuses: true });
  expect(trace.publishes.length - keptOf(trace, 'born').length).toBe(100);
});

describe('a publish of a hot event is kept, with its payload and its line, when a subscriber', () => {
  const special = 777;
  function publishHot(bus) {
    for (let index = 0; index < 1000; index++) {
      try {
        bus.emit('tick', { index });
      } catch {
        // The subscriber's.
      }
    }
  }
  function theSpecial(trace) {
    const publish = trace.publishes.find(({ payload }) => payload.index === special);
    expect(trace.sites[publish.site].name).toBe('publishHot');
    expect(publish.copiedLate).toBe(true);
    expect(publishesOf(trace, 'tick')).toBe(1000);
    expect(trace.thinned).toBeGreaterThan(500);
    return publish;
  }

  test('throws', () => {
    const bus = thinBus().on('tick', () => {});
    bus.on('tick', ({ index }) => {
      if (index === special) throw new Error('no');
    });
    publishHot(bus.on('tick', () => {}));
    expect(theSpecial(recorded()).deliveries.map(({ outcome }) => outcome)).toEqual([
      'ok',
      'threw',
      'skipped',
    ]);
  });

  test('rejects', async () => {
    const bus = thinBus();
    const outcomes = [];
    const emit = bus.emit;
    bus.on('tick', async ({ index }) => {
      await Promise.resolve();
      outcomes.push(index);
      if (index === special) throw new Error('no');
    });
    const unhandled = new Promise((resolve) => {
      const runners = process.listeners('unhandledRejection');
      process.removeAllListeners('unhandledRejection').once('unhandledRejection', (error) => {
        for (const each of runners) process.on('unhandledRejection', each);
        resolve(error);
      });
    });
    publishHot({ emit: emit.bind(bus) });
    await unhandled;
    expect(outcomes).toHaveLength(1000);
    expect(theSpecial(recorded()).deliveries).toMatchObject([
      { outcome: 'rejected', error: { message: 'no' } },
    ]);
  });

  test('is slow', () => {
    publishHot(thinBus().on('tick', ({ index }) => index === special && spin(3)));
    expect(theSpecial(recorded()).deliveries[0].duration).toBeGreaterThanOrEqual(3);
  });

  test('publishes something that is kept, however deep', () => {
    const bus = thinBus();
    bus.on('tick', ({ index }) => bus.emit('tock', index));
    bus.on('tock', (index) => index === special && bus.emit('rare'));
    publishHot(bus);
    const trace = recorded();
    const causeOf = ({ cause }) =>
      trace.publishes.find(({ deliveries }) => deliveries.some(({ id }) => id === cause));
    expect(causeOf(causeOf(keptOf(trace, 'rare')[0]))).toBe(theSpecial(trace));
    expect(trace.publishes.filter(({ causeMissing }) => causeMissing)).toEqual([]);
  });
});

test('a publish that still waits for a subscriber is kept when the trace is read', () => {
  const bus = thinBus().on('tick', (index) => (index === 777 ? new Promise(() => {}) : undefined));
  times(1000, (index) => bus.emit('tick', index));
  const trace = recorded();
  expect(trace.publishes.find(({ payload }) => payload === 777).deliveries[0].phase).toBe('awaiting');
  expect(publishesOf(trace, 'tick')).toBe(1000);
});

test('an event from an untraced dispatch is kept if its second listener is slow', () => {
  configure({ thin: true });
  const target = traceEmitter(new EventTarget(), { name: 'pointer' });
  target.addEventListener('move', function first() {});
  target.addEventListener('move', ({ detail }) => detail === 777 && spin(3));
  times(1000, (detail) =>
    EventTarget.prototype.dispatchEvent.call(target, new CustomEvent('move', { detail })),
  );
  const trace = recorded();
  expect(trace.publishes.find(({ payload }) => payload.fields.detail === 777).deliveries).toHaveLength(2);
  expect([publishesOf(trace, 'move'), callsOf(trace, 'first')]).toEqual([1000, 1000]);
  expect(trace.thinned).toBeGreaterThan(500);
});

test('the replay of a thinned value is counted', () => {
  configure({ thin: true });
  const subject = traceEmitter(new BehaviorSubject(0), { name: 'total' });
  times(100, (index) => subject.next(index + 1));
  recorded();
  subject.subscribe(function replayed() {});
  const trace = recorded();
  expect([publishesOf(trace, 'total'), callsOf(trace, 'replayed')]).toEqual([100, 1]);
});

test('a flood of subscriptions from one line shares its stack and says so, and other lines keep theirs', () => {
  const bus = thinBus().setMaxListeners(0);
  const shared = () => {};
  const fromOneLine = () => bus.once('done', () => {});
  const left = () => bus.once('side', shared);
  const right = () => bus.once('side', shared);
  times(300, () => [fromOneLine(), left(), right()]);
  const { subscriptions, sites, buses } = recorded();
  const own = subscriptions.filter((each) => each.bus === buses.at(-1).id);
  const count = (name) => own.filter(({ site }) => sites[site].name === name).length;
  expect(['fromOneLine', 'left', 'right'].map(count)).toEqual([300, 300, 300]);
  expect(new Set(own.filter(({ stackAssumed }) => stackAssumed).map(({ event }) => event))).toEqual(
    new Set(['done']),
  );
});

test('a thinned payload is not kept alive', async () => {
  const bus = thinBus().on('tick', () => {});
  const held = times(300, () => {
    const payload = {};
    bus.emit('tick', payload);
    return new WeakRef(payload);
  });
  expect(await collectUntil(() => held.every((each) => !each.deref()))).toBe(true);
});

test('in any program the counts are exact, every failure is kept, and so is every cause', async () => {
  const step = fc.record({
    fails: fc.integer({ min: 0, max: 300 }),
    passes: fc.nat(5),
    schedule: fc.constantFrom('sync', 'ui'),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 4 }), async (steps) => {
      configure({ thin: true });
      clearTrace();
      const events = steps.map(() => new TracedEvent<number>());
      const seen = { publishes: 0, calls: 0, failures: 0 };
      const publish = (at, value) => {
        seen.publishes++;
        try {
          events[at].publish(value);
        } catch {
          seen.failures++;
        }
      };
      const tokens = steps.map(({ fails, passes, schedule }, at) => {
        const action = (value) => {
          seen.calls++;
          if (events[at + 1] && value % (passes + 1) === 0) publish(at + 1, value);
          if (value === fails && schedule === 'sync') throw new Error('planted');
        };
        return events[at].subscribe(action, { schedule, name: 'step' });
      });
      times(300, (value) => publish(0, value));
      await new Promise(setImmediate);
      const trace = recorded();
      expect({
        publishes: trace.publishes.length + (trace.thinned ?? 0),
        calls: callsOf(trace, 'step'),
        failures: trace.publishes.filter(({ deliveries }) => deliveries[0].error).length,
      }).toEqual(seen);
      const firstBus = trace.publishes[0].bus;
      expect(trace.publishes.filter(({ bus, cause }) => bus !== firstBus && cause === null)).toEqual([]);
      for (const token of tokens) token.dispose();
    }),
    { seed: 6, numRuns: 30 },
  );
});

test.each([
  ['heard, eight times a second', 125_000, 1, true],
  ['unheard, every two seconds', 2_000_000, 0, true],
  ['heard, every frame', 16_667, 1, false],
  ['unheard, five times a second', 200_000, 0, false],
])('an event that is %s', (_, interval, deliveryCount, isAllKept) => {
  const heat = new HeatTable().of({ name: 'bus' }, 'tick');
  const kept = times(1000, (index) => {
    const isKept = wantsSample(heat, index * interval);
    noteEnded(heat, { deliveryCount });
    return isKept;
  }).filter(Boolean);
  expect(kept.length === 1000 || kept.length < 300).toBe(true);
  expect(kept.length === 1000).toBe(isAllKept);
});
