import fc from 'fast-check';
import { expect, test } from 'vitest';
import { newDelivery, newPublish } from '../../store/new-records.ts';
import { TraceBuilder } from '../../testing/build-trace.ts';
import { buildGraph, graphOf } from './build-graph.ts';
import { GraphTally } from './graph-tally.ts';
import { isIdle, meanSelfTime } from './graph.ts';
import { busiest, neighbourhood, pathOf } from './subgraph.ts';

const arrows = ({ nodes, edges }) =>
  [...edges.values()]
    .map((edge) => `${nodes.get(edge.from).name} > ${nodes.get(edge.to).name} ${edge.publishes + edge.calls}`)
    .sort();
const named = (graph, name) => [...graph.nodes.values()].find((node) => node.name === name);

function chain() {
  const builder = new TraceBuilder();
  const total = builder.subscribe('Added', 'Cart.onAdded', { from: 'Cart.constructor' });
  const view = builder.subscribe('Totalled', 'View.render');
  builder.subscribe('Removed', 'Cart.onRemoved');
  for (const duration of [2, 6]) {
    const added = builder.publish('Added', { from: 'Form.submit', deliveries: [{ to: total, duration }] });
    builder.publish('Totalled', {
      from: 'Sum.announce',
      cause: added.deliveries[0].id,
      deliveries: [{ to: view }],
    });
  }
  return builder;
}

test('a subscriber that publishes is one node, even when another function makes the call', () => {
  const graph = buildGraph(chain().store());
  expect(arrows(graph)).toEqual([
    'Added > Cart.onAdded 2',
    'Cart.onAdded > Totalled 2',
    'Form.submit > Added 2',
    'Removed > Cart.onRemoved 0',
    'Totalled > View.render 2',
  ]);
  expect(named(graph, 'Cart.onAdded')).toMatchObject({ publisher: true, subscriber: true });
  expect(meanSelfTime(named(graph, 'Cart.onAdded'))).toBe(4);
});

test('code groups by class and by file', () => {
  const store = chain().store();
  const names = (grouping) =>
    [...buildGraph(store, grouping).nodes.values()]
      .filter(({ kind }) => kind === 'code')
      .map(({ name }) => name);
  expect(names('class').sort()).toEqual(['Cart', 'Form', 'View']);
  expect(names('file').sort()).toEqual(['cart.ts', 'form.ts', 'view.ts']);
});

test('namesakes in two files, and one event name on two emitters, stay apart', () => {
  const builder = new TraceBuilder();
  builder.subscribe('change', 'render', { from: 'A.start', bus: builder.bus('Cart') });
  builder.subscribe('change', 'render', { from: 'B.start', bus: builder.bus('User') });
  const nodes = [...buildGraph(builder.store()).nodes.values()];
  expect(nodes.map((node) => node.bus ?? node.site.file).toSorted((a, b) => (a < b ? -1 : 1))).toEqual([
    'Cart',
    'User',
    'src/a.ts',
    'src/b.ts',
  ]);
});

test('only deliveries that ran are calls', () => {
  const builder = new TraceBuilder();
  const picky = builder.subscribe('Saved', 'Picky.on');
  const broken = builder.subscribe('Saved', 'Broken.on');
  builder.publish('Saved', {
    deliveries: [
      { to: picky, outcome: 'filtered' },
      { to: broken, outcome: 'threw' },
    ],
  });
  const graph = buildGraph(builder.store());
  expect(isIdle(named(graph, 'Picky.on'))).toBe(true);
  expect(named(graph, 'Picky.on').withheld).toBe(1);
  expect(named(graph, 'Broken.on')).toMatchObject({ calls: 1, errors: 1 });
});

test('a wildcard hangs on the events it received, and on its pattern only until then', () => {
  const builder = new TraceBuilder();
  const bus = builder.bus('Bus');
  const log = builder.subscribe('*', 'Log.all', { bus, wildcard: true });
  expect(arrows(buildGraph(builder.store()))).toEqual(['* > Log.all 0']);
  builder.publish('saved', { bus, deliveries: [{ to: log }] });
  expect(arrows(buildGraph(builder.store()))).toEqual(['App.run > saved 1', 'saved > Log.all 1']);
});

test("an event that bubbles is one node, whatever its listeners' targets are", () => {
  const builder = new TraceBuilder();
  const [card, list] = [builder.bus('Card'), builder.bus('List')];
  const listener = builder.subscribe('chosen', 'List.choose', { bus: list, wildcard: false });
  builder.subscribe('closed', 'List.choose', { bus: list });
  builder.publish('chosen', { bus: card, deliveries: [{ to: listener }] });
  expect(arrows(buildGraph(builder.store()))).toEqual([
    'App.run > chosen 1',
    'chosen > List.choose 1',
    'closed > List.choose 0',
  ]);
});

test('a scope leaves out the publishes and subscriptions it refuses', () => {
  const scope = { publish: ({ event }) => event.name === 'Totalled', subscription: () => false };
  expect(arrows(buildGraph(chain().store(), 'function', scope))).toEqual([
    'Cart.onAdded > Totalled 2',
    'Totalled > View.render 2',
  ]);
});

test('a name that resolves after counting shows without counting again', () => {
  const store = chain().store();
  const tally = new GraphTally(store);
  tally.catchUp();
  store.publishes[0].stack.site.name = 'Checkout.submit';
  expect(arrows(graphOf(tally, 'function'))).toContain('Checkout.submit > Added 2');
});

test('neighbourhood, busiest and pathOf pick their part of the graph', () => {
  const store = chain().store();
  const graph = buildGraph(store);
  const names = (ids) => [...ids].flatMap((id) => graph.nodes.get(id)?.name ?? []).sort();
  const around = (name) => names(neighbourhood(graph, named(graph, name).id).nodes.keys());
  expect(around('Added')).toEqual(['Added', 'Cart.onAdded', 'Form.submit']);
  expect(around('Form.submit')).toEqual(['Added', 'Cart.onAdded', 'Form.submit']);
  expect(names(busiest(graph, 5).nodes.keys())).toEqual([
    'Added',
    'Cart.onAdded',
    'Form.submit',
    'Totalled',
    'View.render',
  ]);
  expect(names(pathOf(store.publishes[1], 'function'))).toEqual(['Cart.onAdded', 'Totalled', 'View.render']);
});

test('a tally that follows additions, updates and evictions equals one made afresh', () => {
  const step = fc.record({
    kind: fc.constantFrom('publish', 'publish', 'settle', 'end', 'catchUp'),
    pick: fc.nat(50),
    outcome: fc.constantFrom('ok', 'threw', 'filtered'),
  });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
      const builder = new TraceBuilder();
      const targets = ['A', 'B', 'C'].map((name) => builder.subscribe(name, `${name}.on`));
      for (const to of targets) builder.publish(to.event, { deliveries: [{ to, duration: 1 }] });
      const store = builder.store();
      store.capacity = 4;
      const subscriptions = [...store.subscriptions];
      const all = [...store.publishes];
      const tally = new GraphTally(store);
      store.watch((change) => tally.apply(change));
      const commit = (fields) =>
        store.commit({ added: [], updated: [], subscriptions: [], deliveries: 0, ...fields });
      for (const { kind, pick, outcome } of steps) {
        const subscription = subscriptions[pick % 3];
        const { event, bus, stack } = subscription;
        if (kind === 'publish') {
          const time = all.at(-1).time + (pick % 2);
          const publish = newPublish({ id: store.nextId(), event, bus, stack, time, payload: '0' }, null);
          publish.deliveries.push(newDelivery(publish, subscription));
          all.push(publish);
          commit({ added: [publish] });
        } else if (kind === 'settle') {
          const publish = all[pick % all.length];
          Object.assign(publish.deliveries[0], { outcome, selfTime: pick });
          commit({ updated: [publish] });
        } else if (kind === 'end' && subscription.unsubscribedAt === undefined) {
          store.endSubscription(subscription, all.at(-1).time);
          commit({ subscriptions: [subscription] });
        } else tally.catchUp(2);
      }
      tally.catchUp();
      expect(graphOf(tally, 'function').edges).toEqual(buildGraph(store).edges);
    }),
    { seed: 5, numRuns: 200 },
  );
});

test('taking in a batch reads only that batch', () => {
  const builder = new TraceBuilder();
  for (let count = 0; count < 1000; count++) builder.publish('Tick');
  const store = builder.store();
  let read = 0;
  const tally = new GraphTally(store, { publish: () => ++read > 0 });
  tally.catchUp();
  store.watch((change) => tally.apply(change));
  const last = store.publishes.at(-1);
  store.commit({
    added: [newPublish({ ...last, id: store.nextId() }, null)],
    updated: [],
    subscriptions: [],
    deliveries: 0,
  });
  expect(named(graphOf(tally, 'function'), 'Tick').publishes).toBe(1001);
  expect(read).toBe(1001);
});
