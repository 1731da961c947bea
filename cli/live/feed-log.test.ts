import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test, vi } from 'vitest';
import { PROTOCOL } from '../../trace/wire/protocol.ts';
import { Recording } from '../../trace/wire/recording.ts';
import { listenOnLoopback } from '../loopback.ts';
import { FeedLog } from './feed-log.ts';
import { Viewers } from './viewers.ts';

/** Adds a source's `nth` batch, which has one publish. */
function addBatch(log: FeedLog, source: string, nth: number, payload = 'x'.repeat(1000)) {
  const text = JSON.stringify({
    protocol: PROTOCOL,
    source,
    seq: nth,
    context: { id: source, kind: 'node', url: 'file:///app/', timerResolution: 0, enabled: true },
    origin: 1e12,
    now: nth,
    total: nth,
    cleared: 0,
    frames: [],
    stacks: [],
    buses: [[1, 'Bus', 0, 0]],
    subscriptions: [],
    publishes: [[nth, 1, 'tick', nth, 0, payload, 0, 0, 1, 0, 0]],
    deliveries: [],
  });
  log.add({ type: 'batch', line: 1, text }, source);
}

function messagesOf(log: FeedLog) {
  const messages = [];
  for (let entry = log.after(0); entry; entry = log.after(entry.number))
    messages.push(JSON.parse(entry.bytes.toString())[1]);
  return messages;
}

test('a late viewer gets the newest batches and every site, and counts all that was dropped', () => {
  const log = new FeedLog(20_000);
  const resolution = { name: 'a', file: 'a.js', line: 1, column: 1, mapped: true };
  log.add({ type: 'site', key: 'a', resolution });
  for (let nth = 1; nth <= 7; nth++) addBatch(log, 'gone', nth);
  for (let nth = 1; nth <= 100; nth++) addBatch(log, 'busy', nth);

  const messages = messagesOf(log);
  const recording = new Recording('test');
  recording.replay(
    'file:///',
    messages.flatMap(({ text }) => text ?? []),
  );
  const { publishes, dropped } = recording.store;
  expect(recording.refusals).toEqual([]);
  expect(messages[0]).toEqual({ type: 'site', key: 'a', resolution });
  expect(publishes.length).toBeGreaterThan(5);
  expect(publishes.length).toBeLessThan(20);
  expect(publishes.length + dropped).toBe(107);
});

test('a viewer that stalls has one entry queued for it, and later goes on from what is left', async () => {
  const log = new FeedLog(1_000_000);
  const missedBatches = vi.fn();
  const viewers = new Viewers(log, { preferencesChanged() {}, missedBatches });
  const server = createServer();
  onTestFinished(() => server.close().closeAllConnections());
  const asking = get(await listenOnLoopback(server, 0));
  const [, response] = await once(server, 'request');
  response.flushHeaders();
  viewers.follow('stalled', 0, response);
  const [feed] = await once(asking, 'response');

  for (let nth = 1; nth <= 300; nth++) addBatch(log, 'busy', nth, 'x'.repeat(100_000));
  expect(response.writableLength).toBeLessThan(200_000);
  // It never hangs up, so only the command's patience ends this.
  await viewers.allServed(1);

  const numbers = [];
  for await (const line of createInterface(feed)) {
    numbers.push(JSON.parse(line)[0]);
    if (numbers.at(-1) === 300) break;
  }
  feed.destroy();
  expect(numbers.length).toBeLessThan(20);
  expect(missedBatches).toHaveBeenCalledOnce();
});
