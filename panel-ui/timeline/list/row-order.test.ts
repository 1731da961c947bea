import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TraceBuilder } from '../../../trace/testing/build-trace.ts';
import { play, traffic } from '../testing/random-traffic.ts';
import { RowOrder } from './row-order.ts';
import { SortedRows } from './sorted-rows.ts';

const BY_TIME = { key: null, descending: false };
const check = (property) =>
  fc.assert(fc.property(traffic, fc.boolean(), property), { seed: 5, numRuns: 200 });
const inRange = (view, range) =>
  view.publishes.filter(({ time }) => !range || (time >= range.start && time <= range.end));
const byDuration = (publish) => publish.duration;
const sorted = (publishes) =>
  publishes.toSorted((a, b) => a.duration - b.duration || a.time - b.time || a.id - b.id);
const listed = (rows) => Array.from({ length: rows.length }, (_, row) => rows.at(row));

function expectRows(rows, expected, all) {
  expect(
    listed(rows)
      .map((publish) => publish.id)
      .join(),
  ).toBe(expected.map(({ id }) => id).join());
  expect(all.map((publish) => rows.rowOf(publish)).join()).toBe(
    all.map((publish) => expected.indexOf(publish)).join(),
  );
  expect(rows.at(-1) ?? rows.at(rows.length)).toBeUndefined();
}

function runsOf(publishes) {
  const plain = (publish) => publish.deliveries[0].outcome === 'ok' && publish.duration < 17;
  const runs = [];
  for (const publish of publishes) {
    const last = runs.at(-1)?.at(-1);
    if (last?.event === publish.event && plain(last) && plain(publish)) runs.at(-1).push(publish);
    else runs.push([publish]);
  }
  return runs;
}

test.each([
  ['time', null, (publishes) => publishes],
  ['a key', byDuration, sorted],
])('rows by %s match a fresh sort after every change', (_, key, sort) => {
  check((plan, descending) => {
    const { view, changes } = play(plan);
    const order = new RowOrder(view);
    for (const { range } of changes) {
      const expected = sort(inRange(view, range));
      expectRows(
        order.rows({ key, descending }, range),
        descending ? expected.toReversed() : expected,
        view.publishes,
      );
    }
  });
});

test('a sorted order stays right as its chunks split and empty', () => {
  check((plan) => {
    const { view, changes } = play(plan);
    const rows = new SortedRows(byDuration, [], 2);
    let before = [];
    for (const { range } of changes) {
      for (const publish of before) rows.delete(publish);
      before = inRange(view, range);
      for (const publish of before) rows.add(publish);
      expectRows(rows.rows, sorted(before), view.publishes);
    }
  });
});

test('runs of five fold to one row, except for errors, slow publishes and the selection', () => {
  let bursts = 0;
  check((plan, descending) => {
    const { view, changes } = play(plan);
    const order = new RowOrder(view);
    for (const { range, picked } of changes) {
      const read = () => order.rows({ key: null, descending }, range, { selected: picked });
      const publishes = inRange(view, range);
      const runs = runsOf(descending ? publishes.toReversed() : publishes);
      if (picked?.id % 3 === 0) {
        const burst = read().burstOf(picked);
        burst?.setOpen(!burst.open);
      }
      const rows = read();
      const expected = runs.flatMap((run) => {
        const burst = rows.burstOf(run.at(-1));
        const work = run.reduce((sum, { duration }) => sum + duration, 0);
        expect(burst && [burst.leader.id, burst.count, burst.work]).toEqual(
          run.length < 5 ? undefined : [run[0].id, run.length, work],
        );
        if (!burst || burst.open) return run;
        bursts++;
        return run.filter((publish, at) => at === 0 || publish === picked);
      });
      expectRows(rows, expected, view.publishes);
    }
  });
  expect(bursts).toBeGreaterThan(200);
});

function storm(count) {
  const builder = new TraceBuilder();
  const to = builder.subscribe('tick', 'Clock.draw');
  for (let n = 0; n < count; n++) builder.publish('tick', { deliveries: [{ to }] });
  const store = builder.store();
  const commit = (step) =>
    store.commit({ added: [], updated: [], subscriptions: [], deliveries: 0, ...step });
  const append = () => {
    const last = store.publishes.at(-1);
    commit({ added: [{ ...last, id: last.id + 1, time: last.time + 1 }] });
  };
  return { store, commit, append };
}

test('an opened burst stays open as it grows, loses its oldest and is split by a late failure', () => {
  const { store, commit, append } = storm(20);
  const order = new RowOrder(store);
  const read = () => order.rows(BY_TIME, null, { selected: null });
  expect(read().length).toBe(1);
  read().burstOf(store.publishes[0]).setOpen(true);
  store.capacity = 20;
  append();
  store.publishes[2].deliveries[0].outcome = 'rejected';
  commit({ updated: [store.publishes[2]] });
  expect(read().length).toBe(20);
  expect(read().burstOf(store.publishes[10])).toMatchObject({ count: 17, open: true });
});

test('taking in a publish and dropping the oldest does not read the publishes between', () => {
  const { store, append } = storm(1000);
  store.capacity = 1000;
  const order = new RowOrder(store);
  order.rows({ key: byDuration, descending: false }, null);
  let reads = 0;
  for (const publish of store.publishes.slice(10, -10)) {
    Object.defineProperty(publish, 'duration', { get: () => ++reads });
  }
  append();
  expect(order.rows({ key: byDuration, descending: false }, null).length).toBe(1000);
  expect(order.rows(BY_TIME, null, { selected: null }).length).toBe(1);
  expect(reads).toBe(0);
});
