import { describe, expect, test, vi } from 'vitest';
import { exportTrace } from '../export/index.ts';
import { clearTrace, configure, TracedEvent } from '../index.ts';
import { collectUntil } from '../testing/collect.ts';
import { freshRecorder, recorded, spin } from '../testing/recorded.ts';
import { runNode } from '../testing/run-node.ts';

freshRecorder();

class Outer extends TracedEvent<unknown> {}
class Inner extends TracedEvent<unknown> {}

const outcomes = (publish) => publish.deliveries.map(({ outcome }) => outcome);

describe('a publish', () => {
  test('has its name, its time and the payload as it was', () => {
    const payload = { items: [1], password: 'hunter2' };
    const event = new Outer();
    event.subscribe(() => payload.items.push(2));
    const before = performance.now();
    event.publish(payload);
    const after = performance.now();
    const [publish] = recorded().publishes;
    expect(publish.event).toBe('Outer');
    // The file rounds to a microsecond.
    expect(publish.time - performance.timeOrigin).toBeGreaterThan(before - 0.002);
    expect(publish.time - performance.timeOrigin).toBeLessThan(after + 0.002);
    expect(publish.payload).toEqual({ items: [1], password: { $type: 'Redacted', rule: 'key:password' } });
  });

  test('is named by its own static eventName, and two classes of one name stay two events', () => {
    class Named extends TracedEvent {
      static eventName = 'cart:saved';
    }
    class Child extends Named {}
    const twin = () => class Twin extends TracedEvent {};
    const [First, Second] = [twin(), twin()];
    for (const Class of [Named, Child, First, Second, First]) new Class().publish();
    expect(recorded().publishes.map(({ event }) => event)).toEqual([
      'cart:saved',
      'Child',
      'Twin',
      'Twin (2)',
      'Twin',
    ]);
  });

  test('made inside a subscriber has that delivery as its cause, whatever the schedule', async () => {
    const [outer, inner] = [new Outer(), new Inner()];
    for (const schedule of ['sync', 'ui', 'background'])
      outer.subscribe(() => inner.publish(schedule), { schedule });
    outer.publish(0);
    inner.publish('alone');
    await expect.poll(() => recorded().publishes.length).toBe(5);
    const [first, ...rest] = recorded().publishes;
    const [sync, ui, background] = first.deliveries.map(({ id }) => id);
    expect(Object.fromEntries(rest.map(({ payload, cause }) => [payload, cause]))).toEqual({
      sync,
      ui,
      background,
      alone: null,
    });
  });

  test('is placed at its own line, by a resolver that needs no extension', async () => {
    class Till {
      ring(event) {
        event.publish('marked line');
      }
      onRing() {}
    }
    const event = new Outer();
    event.subscribe(new Till().onRing, { name: 'the drawer' });
    new Till().ring(event);
    const { sites, publishes, subscriptions } = await exportTrace();
    const lines = (await import('node:fs')).readFileSync(import.meta.filename, 'utf8').split('\n');
    const line = lines.findIndex((text) => text.includes('marked line'));
    expect(sites[publishes[0].site]).toMatchObject({
      name: 'Till.ring',
      file: 'instrumentation/recorder/recording.test.ts',
      line: line + 1,
      column: lines[line].indexOf('publish') + 1,
      mapped: true,
    });
    expect(subscriptions.find(({ id }) => id === publishes[0].deliveries[0].subscription).name).toBe(
      'the drawer',
    );
  });

  test.each([0, 1, 4])('keeps %i frames when told to', (stackDepth) => {
    configure({ stackDepth });
    new Outer().publish(0);
    expect(recorded().publishes[0].stack).toHaveLength(stackDepth);
  });

  test('near a stack overflow throws what the untraced event throws, and recording goes on', () => {
    const event = new Outer();
    event.subscribe(() => event.publish(0));
    expect(() => event.publish(0)).toThrow(RangeError);
    new Inner().publish('after');
    expect(recorded().publishes.at(-1)).toMatchObject({ payload: 'after', cause: null });
  });
});

describe('a delivery', () => {
  test('has a self time that leaves out nested publishes, and a wait that covers earlier subscribers', () => {
    const [outer, inner] = [new Outer(), new Inner()];
    let own, nested;
    inner.subscribe(() => (nested = spin(8)));
    outer.subscribe(() => ((own = spin(3)), inner.publish(0)));
    outer.subscribe(() => {});
    outer.publish(0);
    const [first, second] = recorded().publishes[0].deliveries;
    const rounding = 0.003;
    expect(first.duration).toBeGreaterThan(own + nested - rounding);
    expect(first.selfTime).toBeGreaterThan(own - rounding);
    expect(first.selfTime).toBeLessThan(first.duration - nested + rounding);
    expect(second.wait).toBeGreaterThan(first.duration - rounding);
  });

  test('shows who was filtered out, who threw what, and who was skipped', () => {
    const event = new Outer();
    event.subscribe(() => {});
    event.subscribe(() => {}, { filter: () => false });
    event.subscribe(function explode() {
      throw new RangeError('bad token=abc123');
    });
    event.subscribe(() => {});
    expect(() => event.publish(0)).toThrow('bad token=abc123');
    const { publishes, sites } = recorded();
    const { error } = publishes[0].deliveries[2];
    expect(outcomes(publishes[0])).toEqual(['ok', 'filtered', 'threw', 'skipped']);
    expect(error).toMatchObject({ name: 'RangeError', message: 'bad token=[redacted:key:token]' });
    expect(sites[error.stack[0]].name).toBe('explode');
  });

  test('is pending until it has run and its promise has settled', async () => {
    const event = new Outer();
    let resolve;
    event.subscribe(() => new Promise((settle) => (resolve = settle)));
    event.subscribe(() => {}, { schedule: 'background' });
    event.publish(0);
    expect(recorded().publishes[0].deliveries.map(({ outcome, phase }) => [outcome, phase])).toEqual([
      ['pending', 'awaiting'],
      ['pending', 'queued'],
    ]);
    const waited = spin(3);
    resolve();
    await expect.poll(() => outcomes(recorded().publishes[0])).toEqual(['ok', 'ok']);
    const [awaited, deferred] = recorded().publishes[0].deliveries;
    expect(awaited.settledAfter).toBeGreaterThan(waited);
    expect(deferred.wait).toBeGreaterThan(waited);
  });

  test('counts all the time until its promise settles, however slowly the tracer comes to watch it', async () => {
    const event = new Outer();
    const promise = Promise.resolve();
    let waited = 0;
    // `then` reads this, so the time passes just after the subscriber has returned.
    const constructor = () => {
      waited += spin(3);
      return Promise;
    };
    event.subscribe(() => Object.defineProperty(promise, 'constructor', { get: constructor }));
    event.publish(0);
    await expect.poll(() => outcomes(recorded().publishes[0])).toEqual(['ok']);
    expect(waited).toBeGreaterThan(0);
    expect(recorded().publishes[0].deliveries[0].settledAfter).toBeGreaterThan(waited);
  });

  test('under way is shown as running', () => {
    const event = new Outer();
    let during;
    event.subscribe(() => (during = recorded().publishes[0]));
    event.publish(0);
    expect(during.duration).toBeUndefined();
    expect(during.deliveries[0]).toMatchObject({ outcome: 'pending', phase: 'running' });
    expect(outcomes(recorded().publishes[0])).toEqual(['ok']);
  });

  test('that rejects has its error', () => {
    const { lines } = runNode(`
      import { TracedEvent } from './index.ts';
      import { exportTrace } from './export/index.ts';
      const event = new TracedEvent();
      event.subscribe(async () => { throw 'plain'; });
      process.on('unhandledRejection', async () => console.log(JSON.stringify((await exportTrace()).publishes[0].deliveries[0])));
      event.publish();`);
    expect(JSON.parse(lines[0])).toMatchObject({
      outcome: 'rejected',
      error: { name: 'string', message: 'plain' },
    });
  });

  test('beyond the limit still runs, and is counted', () => {
    configure({ limits: { deliveries: 2 } });
    const event = new Outer();
    const action = vi.fn();
    for (let count = 0; count < 5; count++) event.subscribe(action);
    event.publish(0);
    expect(action).toHaveBeenCalledTimes(5);
    expect(recorded().publishes[0]).toMatchObject({ droppedDeliveries: 3, deliveries: { length: 2 } });
  });
});

describe('the buffer', () => {
  const named = (name) => recorded().subscriptions.filter((subscription) => subscription.name === name);

  test('keeps the newest publishes, counts the rest exactly, and still knows live subscriptions', () => {
    configure({ limits: { publishes: 100 } });
    const quiet = new Inner();
    quiet.subscribe(() => {}, { name: 'quiet' });
    const event = new Outer();
    for (let count = 1; count <= 1234; count++) event.publish(count);
    const { publishes, dropped } = recorded();
    expect(publishes.length).toBeGreaterThanOrEqual(90);
    expect(publishes.length).toBeLessThanOrEqual(100);
    expect(publishes.map(({ payload }) => payload)).toEqual(publishes.map((_, index) => dropped + index + 1));
    expect(publishes.length + dropped).toBe(1234);
    expect(named('quiet')).toMatchObject([{ event: 'Inner' }]);
    expect(quiet).toBeDefined();
  });

  test('is bounded by size too', () => {
    configure({ limits: { bufferSize: 50_000 } });
    const event = new Outer();
    for (let count = 0; count < 500; count++) event.publish('ab '.repeat(300));
    const { publishes, dropped } = recorded();
    expect(publishes.length).toBeLessThan(50_000 / 900);
    expect(publishes.length + dropped).toBe(500);
  });

  test('is emptied by clearTrace, which drops nothing and forgets no subscription', () => {
    const event = new Outer();
    const token = event.subscribe(() => {}, { name: 'kept' });
    event.publish(1);
    clearTrace();
    expect(recorded()).toMatchObject({ publishes: [], dropped: 0 });
    expect(named('kept')[0].unsubscribedAt).toBeUndefined();
    token.dispose();
    expect(named('kept')[0].unsubscribedAt).toBeGreaterThanOrEqual(named('kept')[0].subscribedAt);
  });

  test('ends the subscriptions of a collected event or owner', async () => {
    const kept = new Outer();
    kept.subscribe(() => {}, { name: 'collected', owner: {} });
    new Outer().subscribe(() => {}, { name: 'collected' });
    expect(
      await collectUntil(() => named('collected').filter((each) => each.unsubscribedAt).length === 2),
    ).toBe(true);
    expect(kept).toBeDefined();
  });
});

describe('configure', () => {
  test('enabled: false and ignore stop capture and nothing else', () => {
    const [outer, inner] = [new Outer(), new Inner()];
    const action = vi.fn();
    configure({ enabled: false });
    outer.subscribe(action);
    outer.publish(1);
    configure({ enabled: true, ignore: ['Out*', /^x/] });
    outer.publish(2);
    inner.publish(3);
    configure({ ignore: [] });
    outer.publish(4);
    expect(action).toHaveBeenCalledTimes(3);
    expect(recorded()).toMatchObject({
      dropped: 0,
      publishes: [{ payload: 3 }, { payload: 4, deliveries: [{ outcome: 'ok' }] }],
    });
  });

  test('console: true logs a line for each publish and each delivery', () => {
    const { lines } = runNode(`
      import { configure, TracedEvent } from './index.ts';
      configure({ console: true });
      const event = new (class Saved extends TracedEvent {})();
      event.subscribe(function draw() {});
      event.subscribe(function other() {}, { filter: () => false });
      (function save() { event.publish({ note: '%c\\u001b[2J\\n', password: 'hunter2' }); })();`);
    expect(lines).toEqual([
      expect.stringMatching(
        /^\[pubscope] Saved published from save \(.*:\d+:\d+\) \{"note":"%c\\u001b\[2J\\n","password":\{"\$type":"Redacted"/,
      ),
      expect.stringMatching(/^\[pubscope] Saved -> draw ok in <?[\d.]+ ms, waited <?[\d.]+ ms$/),
      '[pubscope] Saved -> other filtered',
    ]);
  });

  test.each([
    [{ enable: true }, 'options.enable is not an option'],
    [{ enabled: 'yes' }, 'options.enabled must be true or false'],
    [{ stackDepth: -1 }, 'options.stackDepth must be a whole number'],
    [{ ignore: 'x' }, 'options.ignore must be an array'],
    [{ limits: { depth: 0.5 } }, 'options.limits.depth must be'],
    [{ limits: { toString: 1 } }, 'options.limits.toString is not an option'],
    [{ redact: { patterns: ['x'] } }, 'options.redact.patterns must be an array of regular expressions'],
    [{ redact: false }, 'options.redact must be an object'],
  ])('refuses %j by name, and changes nothing', (options, message) => {
    expect(() => configure({ enabled: false, ...options })).toThrow(message);
    new Outer().publish(0);
    expect(recorded().publishes).toHaveLength(1);
  });
});
