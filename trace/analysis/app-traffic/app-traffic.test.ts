import { expect, test } from 'vitest';
import { newPublish } from '../../store/new-records.ts';
import { TraceBuilder } from '../../testing/build-trace.ts';
import { buildGraph } from '../graph/build-graph.ts';
import { statisticsOf } from '../statistics/count-statistics.ts';
import { AppTraffic } from './app-traffic.ts';

/** Code whose name begins with `Lib.` is a library's. */
function libraryApp() {
  const builder = new TraceBuilder();
  for (const name of ['run', 'relay', 'draw', 'idle', 'step', 'emitAll'])
    builder.site(`Lib.${name}`, { library: true });
  const bus = builder.bus('Bus');
  const send = (event, receivers, plan = {}) =>
    builder.publish(event, {
      bus,
      from: 'Lib.run',
      deliveries: receivers.map((name) => ({ to: builder.subscribe(event, name, { bus }) })),
      ...plan,
    });
  return { builder, bus, send };
}

const shown = ({ publishes, filter }) => publishes.filter(filter.publish).map(({ event }) => event.name);

test('what the app publishes or receives is shown, with every cause and no other effect', () => {
  const { builder, bus, send } = libraryApp();
  builder.subscribe('resize', 'Lib.idle', { bus });
  send('tick', ['Lib.draw']);
  const down = send('down', ['Lib.relay', 'Lib.draw']);
  const tap = send('tap', ['Lib.relay'], { cause: down.deliveries[0].id });
  send('paint', [], { cause: down.deliveries[1].id });
  send('chosen', ['Cart.add', 'Lib.draw'], { cause: tap.deliveries[0].id });
  send('saved', [], { from: 'Cart.save' });
  const traffic = new AppTraffic(builder.store());
  expect(shown(traffic)).toEqual(['down', 'tap', 'chosen', 'saved']);
  expect(traffic).toMatchObject({ libraryPublishes: 2, librarySubscriptions: 6, appHasTraffic: true });
  const rows = statisticsOf(traffic, traffic.filter).subscribers;
  expect(rows.map(({ event, subscription }) => `${event.name} ${subscription.name}`).sort()).toEqual([
    'chosen Cart.add',
    'down Lib.relay',
    'tap Lib.relay',
  ]);
  const nodes = [...buildGraph(traffic, 'function', traffic.filter).nodes.values()];
  expect(
    nodes
      .filter(({ kind }) => kind === 'code')
      .map(({ name }) => name)
      .sort(),
  ).toEqual(['Cart.add', 'Cart.save', 'Lib.relay', 'Lib.run']);
});

test.each([
  [['Cart.save'], true],
  [['Lib.step', 'Cart.save'], true],
  [['Lib.step', 'Lib.emitAll', 'Cart.save'], true],
  [['Lib.step', 'Lib.run', 'Cart.save'], false],
  [['Lib.step', 'Lib.run'], false],
])("a publish with the stack %j is the app's: %s", (frames, expected) => {
  const { builder, send } = libraryApp();
  send('changed', [], { from: frames.at(-1), stack: frames.map((name) => builder.site(name)) });
  expect(shown(new AppTraffic(builder.store()))).toEqual(expected ? ['changed'] : []);
});

test("the browser's event is shown only if the app listens to it", () => {
  const { builder, send } = libraryApp();
  send('mousemove', ['Lib.draw'], { site: null, stack: [] });
  send('click', ['Cart.add'], { site: null, stack: [] });
  expect(shown(new AppTraffic(builder.store()))).toEqual(['click']);
});

test("a library's failure is shown, and is not traffic of the app's", () => {
  const { builder, send } = libraryApp();
  send('tick', ['Lib.draw']).deliveries[0].outcome = 'threw';
  const traffic = new AppTraffic(builder.store());
  expect(statisticsOf(traffic, traffic.filter).subscribers).toMatchObject([{ errors: 1 }]);
  expect(traffic.appHasTraffic).toBe(false);
});

test('an effect that arrives later brings its causes into sight, as updates', () => {
  const { builder, send } = libraryApp();
  const down = send('down', ['Lib.relay']);
  send('tap', ['Lib.relay'], { cause: down.deliveries[0].id });
  send('saved', [], { from: 'Cart.save' });
  const store = builder.store();
  const traffic = new AppTraffic(store);
  const [, tap, saved] = store.publishes;
  expect(shown(traffic)).toEqual(['saved']);
  const updated = [];
  traffic.watch((change) => updated.push(...change.updated.map(({ event }) => event.name)));
  const late = newPublish({ ...saved, id: store.nextId(), time: saved.time + 1 }, tap.deliveries[0]);
  store.commit({ added: [late], updated: [], subscriptions: [], deliveries: 0 });
  expect(shown(traffic)).toEqual(['down', 'tap', 'saved', 'saved']);
  expect(updated).toEqual(['tap', 'down']);
});

test('thinned publishes are hidden and counted like kept ones, until they are dropped', () => {
  const { builder, bus, send } = libraryApp();
  send('tick', ['Lib.draw']);
  builder.thin('tick', { bus, count: 500, until: 1, to: [builder.subscribe('tick', 'Lib.draw', { bus })] });
  builder.thin('move', { bus, count: 70, until: 1, to: [builder.subscribe('move', 'Cart.add', { bus })] });
  send('scored', [], { from: 'Cart.save', at: 2000 });
  builder.thin('scored', { bus, count: 30, at: 2000 });
  send('scored', [], { from: 'Cart.save', at: 4000 });
  const store = builder.store();
  const traffic = new AppTraffic(store);
  const runs = traffic.thinnedRuns.filter((run) => traffic.filter.run(run) === 'all');
  expect(runs.map(({ event }) => event.name)).toEqual(['move', 'scored']);
  expect(traffic.libraryPublishes).toBe(501);
  store.capacity = 1;
  expect(traffic.libraryPublishes).toBe(0);
});

test("every subscriber of the app's own publish is shown, but no idle one of a library or an evaluated script", () => {
  const { builder, bus, send } = libraryApp();
  builder.site('Driver.listen', { file: '', mapped: false });
  for (const name of ['Lib.idle', 'Driver.listen', 'Cart.wait']) builder.subscribe('resize', name, { bus });
  send('saved', ['Lib.draw'], { from: 'Cart.save' });
  const traffic = new AppTraffic(builder.store());
  const rows = statisticsOf(traffic, traffic.filter).subscribers;
  expect(rows.map(({ subscription }) => subscription.name)).toEqual(['Lib.draw', 'Cart.wait']);
});
