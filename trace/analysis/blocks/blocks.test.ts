import { expect, test } from 'vitest';
import { compileFilter } from '../../filter/compile-filter.ts';
import { runToEnd } from '../../store/run-to-end.ts';
import { TraceBuilder } from '../../testing/build-trace.ts';
import { RandomStore } from '../../testing/random-store.ts';
import { appScope } from '../app-traffic/app-scope.ts';
import { AppTraffic } from '../app-traffic/app-traffic.ts';
import { scanProblems } from '../problems/find-problems.ts';
import { countStatistics } from '../statistics/count-statistics.ts';
import { cutIntoBlocks, LiveBlocks } from './blocks.ts';

const SEEDS = 16;

function dice(seed) {
  let state = seed * 7919;
  return (below) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % below;
  };
}

/** Records refer to each other without end, so they are compared by id. */
const asText = (result) =>
  JSON.stringify(
    result,
    (key, value) => (key === 'slowest' || key === 'lastError' ? value?.publish.id : (value?.id ?? value)),
    1,
  );

test('problems and statistics that are kept current equal those of a scan from scratch', async () => {
  const kinds = new Set();
  for (let seed = 1; seed <= SEEDS; seed++) {
    const roll = dice(seed);
    const random = new RandomStore(roll, [150, 900, 5000][seed % 3]);
    const traffic = new AppTraffic(random.store);
    const live = new LiveBlocks(traffic, [3, 17, 40, 200][seed % 4]);
    const filter = compileFilter('-from:Part1');
    const inScope =
      seed % 2 ? undefined : ({ publish }) => !publish || (filter.publish(publish) && publish.id % 3 > 0);
    const concernsApp = appScope(traffic.filter);
    for (let step = 0; step < 20; step++) {
      await random.change();
      if (roll(4) === 0) continue;
      const analyse = (blocks) => ({
        problems: runToEnd(scanProblems(traffic, inScope, concernsApp, blocks)),
        statistics: runToEnd(countStatistics(traffic, traffic.filter, blocks)),
      });
      const current = analyse(live.current());
      const fresh = analyse(cutIntoBlocks(traffic.publishes, Infinity));
      expect(asText(current), `seed ${seed}, step ${step}`).toBe(asText(fresh));
      for (const { kind } of current.problems.findings) kinds.add(kind);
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

test("what is the app's after sites resolve is what a fresh look finds", async () => {
  let hidden = 0;
  for (let seed = 1; seed <= SEEDS; seed++) {
    const random = new RandomStore(dice(seed), Infinity);
    const traffic = new AppTraffic(random.store);
    const shown = ({ filter }) =>
      random.store.publishes
        .map((each) => [filter.publish(each), ...each.deliveries.map(filter.delivery)])
        .join();
    for (let step = 1; step <= 20; step++) {
      await random.change();
      if (step % 5 > 0) continue;
      await random.settle();
      expect(shown(traffic), `seed ${seed}, step ${step}`).toBe(shown(new AppTraffic(random.store)));
    }
    hidden += traffic.libraryPublishes;
  }
  expect(hidden).toBeGreaterThan(0);
});

test('a full store takes in a publish without reading those between its ends again', () => {
  const builder = new TraceBuilder();
  const to = builder.subscribe('tick', 'Clock.draw');
  for (let at = 0; at < 6000; at++) {
    if (at % 4 === 0) builder.publish('lost', { at });
    else
      builder.publish('tick', {
        at,
        deliveries: [{ to, outcome: at % 2 ? 'ok' : 'threw', settledAfter: 5 }],
      });
  }
  const store = builder.store();
  store.capacity = 6000;
  const live = new LiveBlocks(store, 200);
  const scope = {};
  const analyse = () => {
    runToEnd(countStatistics(store, scope, live.current()));
    return runToEnd(scanProblems(store, undefined, undefined, live.current()));
  };
  analyse();
  const read = new Set();
  for (const publish of store.publishes.slice(1500, -1500)) {
    for (const field of ['deliveries', 'stack', 'cause']) {
      const value = publish[field];
      Object.defineProperty(publish, field, { get: () => read.add(publish) && value });
    }
  }
  const last = store.publishes.at(-1);
  const added = [{ ...last, id: store.nextId(), time: last.time + 1, deliveries: [] }];
  store.commit({ added, updated: [], subscriptions: [], deliveries: 0 });
  expect(analyse().findings.map(({ kind, count }) => [kind, count])).toEqual([
    ['subscriber-error', 1500],
    ['storm', 1],
    ['no-subscriber', 1499],
  ]);
  expect(read.size).toBeLessThan(30);
});
