import { afterEach, expect, test } from 'vitest';
import { Recording } from '../../../trace/wire/recording.ts';
import { configure, TracedEvent } from '../../index.ts';
import { freshRecorder } from '../../testing/recorded.ts';
import { recorder } from '../recorder.ts';

const endpoint = (command, reply) => recorder.stream.obey(command, reply);
const flush = () => recorder.stream.flush();

freshRecorder();
afterEach(() => endpoint({ reader: 'panel', type: 'stop' }, () => {}));

class Tick extends TracedEvent<unknown> {}

/** A line on which batches wait until `deliver` is called, as they do for a busy panel. */
function connect(recording = new Recording('panel')) {
  const underWay = [];
  const link = recording.open(
    'file:///',
    (command) => void endpoint(command, (batch) => underWay.push(batch)),
  );
  link.start();
  const deliver = () => {
    flush();
    while (underWay.length > 0) link.receive(underWay.shift());
  };
  const payloads = () => recording.store.publishes.map(({ payload }) => JSON.parse(payload));
  return { recording, store: recording.store, link, underWay, deliver, payloads };
}

test('a late reader gets what already happened, then the rest as it happens', async () => {
  const event = new Tick();
  event.publish(1);
  const { underWay, deliver, payloads } = connect();
  deliver();
  event.publish(2);
  event.publish(3);
  expect(underWay).toEqual([]);
  await expect.poll(() => underWay.length).toBe(1);
  deliver();
  expect(payloads()).toEqual([1, 2, 3]);
});

test('a reader that connects again gets nothing twice, and learns what is still subscribed', () => {
  const event = new Tick();
  event.subscribe(() => {}, { name: 'stays' });
  const token = event.subscribe(() => {}, { name: 'goes' });
  event.publish(1);
  const first = connect();
  first.deliver();
  first.link.close();
  expect(first.recording.status).toBe('disconnected');
  token.dispose();
  event.publish(2);
  const second = connect(first.recording);
  second.deliver();
  expect(second.payloads()).toEqual([1, 2]);
  expect(second.store.dropped).toBe(0);
  const live = [...second.store.subscriptions].filter(({ unsubscribedAt }) => !unsubscribedAt);
  expect(live.map(({ name }) => name)).toEqual(['stays']);
  event.publish(3);
});

test('a page that outruns its reader drops and counts, and sends no more than a window', () => {
  configure({ stackDepth: 0, limits: { publishes: 1000 } });
  const { underWay, deliver, store, payloads } = connect();
  const event = new Tick();
  const token = event.subscribe(() => {}, { name: 'ended unseen' });
  const filler = Array(10).fill('ab '.repeat(300));
  for (let count = 1; count <= 6000; count++) {
    event.publish({ count, filler });
    if (count === 4500) token.dispose();
  }
  expect(underWay.join('').length).toBeLessThan(36e6);
  deliver();
  expect(store.dropped).toBeGreaterThan(0);
  expect(store.dropped + store.publishes.length).toBe(6000);
  expect(payloads().at(-1).count).toBe(6000);
  expect(
    [...store.subscriptions].filter((each) => each.name === 'ended unseen' && !each.unsubscribedAt),
  ).toEqual([]);
});

test('the store keeps its capacity, and an effect outlives its cause as "missing"', () => {
  const { deliver, store, payloads } = connect();
  const [outer, inner] = [new Tick(), new Tick()];
  outer.subscribe(() => inner.publish('effect'));
  outer.publish('cause');
  deliver();
  expect(store.publishes[1].cause.publish).toBe(store.publishes[0]);
  store.capacity = 1;
  expect(payloads()).toEqual(['effect']);
  expect(store).toMatchObject({ dropped: 1, publishes: [{ cause: null, causeMissing: true }] });
});

test('pausing counts publishes as not recorded, and muting stops their capture until the reader leaves', () => {
  const { recording, deliver, store, payloads } = connect();
  const event = new Tick();
  recording.paused = true;
  event.publish('paused');
  deliver();
  recording.paused = false;
  recording.muted = ['Tick'];
  event.publish('muted');
  void endpoint({ reader: 'panel', type: 'stop' }, () => {});
  event.publish('heard');
  recording.muted = [];
  connect(recording).deliver();
  expect(payloads()).toEqual(['heard']);
  expect(store).toMatchObject({ unrecorded: 1, dropped: 0 });
});

test.each([
  ['not text', () => 7, 'it is not text'],
  ['cut off', (text) => text.slice(0, 50), 'not valid JSON'],
  [
    'from a newer library',
    (text) => text.replace('"protocol":1', '"protocol":2'),
    'Update the Pubscope extension',
  ],
  [
    'with a bad row',
    (text) => text.replace('"publishes":[[', '"publishes":[["x",'),
    '"publishes" is malformed',
  ],
  [
    'with a dangling reference',
    (text) => text.replace(/"buses":\[.*?]]/, '"buses":[]'),
    'a bus that it does not define',
  ],
  ['oversized', (text) => text.padEnd(17e6), 'longer than 16,000,000 characters'],
])(
  'a batch that is %s is refused by name; the others stay and its publishes count as dropped',
  (_, spoil, message) => {
    const { recording, link, underWay, deliver, store, payloads } = connect();
    const event = new Tick();
    event.publish(1);
    deliver();
    event.publish(2);
    flush();
    link.receive(spoil(underWay.pop()));
    event.publish(3);
    deliver();
    expect(recording.refusals).toEqual([{ message: expect.stringContaining(message), count: 1 }]);
    expect(recording.refusals[0].message).toMatch(/^A batch of records was refused: /);
    expect(payloads()).toEqual([1, 3]);
    expect(store.dropped).toBe(1);
  },
);

test('a subscription that ends while tracing is off is shown as ended', () => {
  const token = new Tick().subscribe(function leaving() {});
  const { store, deliver } = connect();
  deliver();
  configure({ enabled: false });
  deliver();
  const subscription = [...store.subscriptions].find(({ name }) => name === 'leaving');
  expect(subscription.unsubscribedAt).toBeUndefined();
  token.dispose();
  deliver();
  expect(subscription.unsubscribedAt).toBeGreaterThan(0);
});
