import { expect, test } from 'vitest';
import { compileFilter } from '../../filter/compile-filter.ts';
import { runToEnd } from '../../store/run-to-end.ts';
import { TraceBuilder } from '../../testing/build-trace.ts';
import { dice, RandomStore } from '../../testing/random-store.ts';
import { appScope } from '../app-traffic/app-scope.ts';
import { AppTraffic } from '../app-traffic/app-traffic.ts';
import { scanProblems } from './find-problems.ts';
import { RULES } from './rules/index.ts';

/** Records refer to each other without end, so they are compared by id. */
const asText = (result) =>
  JSON.stringify(
    { ...result, identities: result.identities.toSorted() },
    (_, value) => value?.id ?? value,
    1,
  );

function shuffled(items, roll) {
  const left = [...items];
  return items.map(() => left.splice(roll(left.length), 1)[0]);
}

test('the rules find the same problems in any order', async () => {
  const kinds = new Set();
  const filter = compileFilter('-from:Part1');
  for (let seed = 1; seed <= 16; seed++) {
    const random = new RandomStore(dice(seed), [150, 900, 5000][seed % 3]);
    const roll = dice(seed);
    const traffic = new AppTraffic(random.store);
    const inScope =
      seed % 2 ? undefined : ({ publish }) => !publish || (filter.publish(publish) && publish.id % 3 > 0);
    const scan = (rules) => runToEnd(scanProblems(traffic, inScope, appScope(traffic.filter), rules));
    for (let step = 0; step < 20; step++) {
      await random.change();
      if (step % 2 === 0) continue;
      const result = scan(RULES);
      expect(asText(scan(shuffled(RULES, roll))), `seed ${seed}, step ${step}`).toBe(asText(result));
      for (const { kind } of result.findings) kinds.add(kind);
    }
  }
  expect([...kinds]).toEqual(
    expect.arrayContaining([
      'cycle',
      'storm',
      'race',
      'subscriber-error',
      'slow-subscriber',
      'no-subscriber',
      'name-mismatch',
      'subscription-leak',
      'collateral-unsubscribe',
    ]),
  );
});

/** Each `moved` leads to a `drawn`, whose subscriber's error comes up through the subscriber of `moved`. */
function nestedFlood(count) {
  const builder = new TraceBuilder();
  const outer = builder.subscribe('moved', 'Map.follow');
  const inner = builder.subscribe('drawn', 'Map.draw');
  const failure = { outcome: 'threw', error: { name: 'Error', message: 'no canvas', stack: [] } };
  for (let at = 1; at <= count; at++) {
    const [cause] = builder.publish('moved', { at, deliveries: [{ to: outer, ...failure }] }).deliveries;
    builder.publish('drawn', { at, cause: cause.id, deliveries: [{ to: inner, ...failure }] });
  }
  return builder.store();
}

test('publishes that are dropped during a scan do not turn symptoms into problems', () => {
  const store = nestedFlood(2000);
  const scan = scanProblems(store);
  scan.next();
  store.capacity = 1001;
  expect(runToEnd(scan).findings.map(({ kind, event }) => [kind, event])).toEqual([
    ['subscriber-error', 'drawn'],
    ['storm', 'moved'],
  ]);
});

test('a storm whose cause was dropped long ago is still found while the store drops more', () => {
  const builder = new TraceBuilder();
  const to = builder.subscribe('moved', 'Map.follow');
  for (let at = 1; at <= 2000; at++) builder.publish('moved', { at, deliveries: [{ to }] });
  const store = builder.store();
  for (const publish of store.publishes) publish.causeMissing = true;
  const scan = scanProblems(store);
  scan.next();
  store.capacity = 1900;
  expect(runToEnd(scan).findings).toMatchObject([{ kind: 'storm' }]);
});

test('no step of a scan reads more than a few publishes, though one channel has thousands', () => {
  const store = nestedFlood(2000);
  const read = new Set();
  for (const publish of store.publishes) {
    for (const field of ['deliveries', 'stack', 'cause', 'time']) {
      const value = publish[field];
      Object.defineProperty(publish, field, { get: () => read.add(publish) && value });
    }
  }
  const scan = scanProblems(store);
  let most = 0;
  for (let done = false; !done; read.clear()) {
    ({ done } = scan.next());
    most = Math.max(most, read.size);
  }
  expect(most).toBeGreaterThan(0);
  expect(most).toBeLessThan(200);
});
