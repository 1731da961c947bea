import { expect, test } from 'vitest';
import { runToEnd } from '../../store/run-to-end.ts';
import { TraceBuilder } from '../../testing/build-trace.ts';
import { dice, RandomStore } from '../../testing/random-store.ts';
import { AppTraffic } from '../app-traffic/app-traffic.ts';
import { findProblems } from '../problems/find-problems.ts';
import { cutIntoBlocks, LiveBlocks } from './blocks.ts';
import { countStatistics } from './count-statistics.ts';

const SEEDS = 16;

/** Records refer to each other without end, so they are compared by id. */
const asText = (result) =>
  JSON.stringify(
    result,
    (key, value) => (key === 'slowest' || key === 'lastError' ? value?.publish.id : (value?.id ?? value)),
    1,
  );

test('statistics that are kept current equal those of a count from scratch', async () => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const roll = dice(seed);
    const random = new RandomStore(roll, [150, 900, 5000][seed % 3]);
    const traffic = new AppTraffic(random.store);
    const live = new LiveBlocks(traffic, [3, 17, 40, 200][seed % 4]);
    for (let step = 0; step < 20; step++) {
      await random.change();
      if (roll(4) === 0) continue;
      const analyse = (blocks) => runToEnd(countStatistics(traffic, traffic.filter, blocks));
      const current = analyse(live.current());
      const fresh = analyse(cutIntoBlocks(traffic.publishes, Infinity));
      expect(asText(current), `seed ${seed}, step ${step}`).toBe(asText(fresh));
    }
  }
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
  const analyse = () => runToEnd(countStatistics(store, scope, live.current()));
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
  analyse();
  expect(read.size).toBeLessThan(30);
  expect(findProblems(store).map(({ kind, count }) => [kind, count])).toEqual([
    ['subscriber-error', 1500],
    ['storm', 1],
    ['no-subscriber', 1499],
  ]);
});
