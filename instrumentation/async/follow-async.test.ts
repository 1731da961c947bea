import { once } from 'node:events';
import { readFile } from 'node:fs';
import { Agent, createServer, get } from 'node:http';
import type { AddressInfo } from 'node:net';
import { promisify } from 'node:util';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { configure, TracedEvent } from '../index.ts';
import { recorder } from '../recorder/recorder.ts';
import { freshRecorder, recorded } from '../testing/recorded.ts';

class Start extends TracedEvent<unknown> {}
class Effect extends TracedEvent<unknown> {}

freshRecorder();
afterEach(() => {
  configure({ followAsync: false });
  vi.unstubAllGlobals();
});

function inDelivery(payload: unknown, work: () => void) {
  const event = new Start();
  event.subscribe(work);
  event.publish(payload);
}

/** For each effect, its payload and its cause's. */
function effects() {
  const { publishes } = recorded();
  const payloads = new Map(
    publishes.flatMap(({ deliveries, payload }) => deliveries.map(({ id }) => [id, payload])),
  );
  return publishes
    .filter(({ event }) => event.startsWith('Effect'))
    .map(({ payload, cause }) => [payload, payloads.get(cause!)]);
}

/** Each delivery starts the next round. */
const poll = (rounds: number, event = new Effect()) =>
  new Promise<void>((resolve) => {
    event.subscribe((round) => {
      if (round === rounds) resolve();
      else setImmediate(() => event.publish((round as number) + 1));
    });
    event.publish(0);
  });

describe.each(['Node', 'a browser'])('as in %s', (host) => {
  beforeEach(() => {
    if (host !== 'Node') vi.stubGlobal('Deno', {});
    configure({ followAsync: true, stackDepth: 0 });
  });

  test.each<[string, (callback: () => void) => unknown]>([
    ['then', (callback) => Promise.resolve().then(callback)],
    ['catch', (callback) => Promise.reject(new Error()).catch(callback)],
    ['finally', (callback) => Promise.resolve().finally(callback)],
    ['setTimeout', (callback) => setTimeout(callback)],
    ['setImmediate', (callback) => setImmediate(callback)],
    ['queueMicrotask', (callback) => queueMicrotask(callback)],
  ])('a callback of %s has the delivery that gave it as its cause, and no other has', async (_, schedule) => {
    const later = (name: string) => schedule(() => new Effect().publish(name));
    inDelivery('a', () => void later('of a'));
    later('of none');
    inDelivery('b', () => void later('of b'));
    await expect.poll(effects, { interval: 1, timeout: 5000 }).toEqual([
      ['of a', 'a'],
      ['of none', undefined],
      ['of b', 'b'],
    ]);
  });

  test('a polling chain is cut after 50 steps', async () => {
    await poll(120);
    const roots = effects().filter(([, cause]) => cause === undefined);
    expect(roots.map(([round]) => round)).toEqual([0, 51, 102]);
  });

  test('a loop owes its first 1,000 publishes to what began it, and no more', async () => {
    const event = new Effect();
    await new Promise<void>((resolve) => {
      const step = (left: number) => {
        event.publish(left);
        if (left === 0) resolve();
        else queueMicrotask(() => step(left - 1));
      };
      inDelivery('start', () => queueMicrotask(() => step(1100)));
    });
    expect(effects().filter(([, cause]) => cause === 'start')).toHaveLength(1000);
  });

  test('with thinning, a cause is the true one or none', async () => {
    configure({ thin: true });
    // A class of its own, which no earlier test has made hot.
    await poll(600, new (class Effect extends TracedEvent<unknown> {})());
    const caused = effects().filter(([, cause]) => cause !== undefined);
    expect(effects().length).toBeLessThan(300);
    expect(caused.length).toBeGreaterThan(40);
    expect(caused).toEqual(caused.map(([round]) => [round, (round as number) - 1]));
  });

  test.each([false, true])('a pending timer holds none of the rounds before it (thin: %s)', async (thin) => {
    configure({ thin });
    const event = new Effect();
    const deliveries: WeakRef<object>[] = [];
    let timer: ReturnType<typeof setTimeout> | undefined;
    onTestFinished(() => clearTimeout(timer));
    event.subscribe((round) => {
      if (round === 140) timer = setTimeout(() => {}, 1e6);
      else deliveries.push(new WeakRef(recorder.running!));
    });
    await poll(140, event);
    recorded();
    await new Promise((resolve) => setImmediate(resolve));
    gc!();
    expect(deliveries.filter((each) => each.deref()).length).toBeLessThan(3);
  });

  test('switching it off restores the platform, and work under way has no cause', async () => {
    configure({ followAsync: false });
    const platform = () => [setTimeout, queueMicrotask, Promise.prototype.then];
    const looks = () => platform().map(({ name, length }) => [name, length]);
    const [before, looksBefore] = [platform(), looks()];
    configure({ followAsync: true });
    expect(looks()).toEqual(looksBefore);
    expect(await promisify(setTimeout)(0, 'value')).toBe('value');
    expect(() => queueMicrotask(5 as never)).toThrow(/callback/);
    inDelivery('a', () => queueMicrotask(() => new Effect().publish('late')));
    configure({ followAsync: false });
    await Promise.resolve();
    expect(platform()).toEqual(before);
    expect(effects()).toEqual([['late', undefined]]);
  });

  test('fake timers can be put in and taken out', () => {
    const real = setTimeout;
    const callback = vi.fn();
    vi.useFakeTimers();
    setTimeout(callback, 1000, 'argument');
    vi.runAllTimers();
    vi.useRealTimers();
    expect(callback).toHaveBeenCalledWith('argument');
    expect(setTimeout).toBe(real);
  });
});

test('in Node, a cause reaches the callbacks of nextTick and of a file', async () => {
  configure({ followAsync: true });
  await new Promise<void>((resolve) =>
    inDelivery('a', () =>
      process.nextTick(readFile, import.meta.filename, () => resolve(new Effect().publish('read'))),
    ),
  );
  expect(effects()).toEqual([['read', 'a']]);
});

test('in Node, a server and a kept socket do not hand their origin to later requests', async () => {
  configure({ followAsync: true });
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  const server = createServer(({ url }, response) => {
    setImmediate(() => {
      new Effect().publish(`served ${url}`);
      response.end();
    });
  });
  onTestFinished(() => server.close().closeAllConnections());
  inDelivery('boot', () => void server.listen(0, '127.0.0.1'));
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  const ask = async (path: string) => {
    const [response] = await once(get({ host: '127.0.0.1', port, path, agent }), 'response');
    await once(response.resume(), 'end');
    new Effect().publish(`got ${path}`);
  };
  for (const path of ['/a', '/b']) await new Promise((resolve) => inDelivery(path, () => resolve(ask(path))));
  expect(effects()).toEqual([
    ['served /a', undefined],
    ['got /a', '/a'],
    ['served /b', undefined],
    ['got /b', '/b'],
  ]);
});
