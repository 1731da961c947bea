import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openPanel } from './harness/index.mjs';
import { driveTab, numbered, serveNumbered, statusOf, traceAt } from './harness/numbered-page.mjs';

let server, browser, panel, tab;

const status = () => statusOf(panel);
const holding = (count) => traceAt(panel, new RegExp(`^${count} publishes 0 dropped .* connected$`));
const live = ({ subscriptions }) =>
  subscriptions.filter((each) => !each.unsubscribedAt).map(({ name }) => name);

/** Leaves the panel with this page's two first publishes, and nothing else. */
async function startAt(url, preserveLog) {
  await panel.getByLabel('Preserve log').uncheck();
  await tab.go(`${server.url}plain`);
  await expect.poll(status).toBe('0 publishes 0 dropped 0 contexts no traced page');
  await tab.go(url);
  await expect.poll(status).toBe('2 publishes 0 dropped 1 context connected');
  await panel.getByLabel('Preserve log').setChecked(preserveLog);
}

beforeAll(async () => {
  server = await serveNumbered();
  browser = await openPanel(server.at('first'));
  ({ panel } = browser);
  tab = await driveTab(browser.page);
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

describe('without Preserve log', () => {
  test('every reload and navigation leaves only the new page', async () => {
    await startAt(server.at('a'), false);
    const moves = [
      ['a', () => tab.reload()],
      ['b', () => tab.go(server.at('b'))],
      ['c', () => tab.go(server.elsewhere('c'))],
      ['c', () => tab.reload()],
      ['d', () => tab.go(server.at('d'))],
    ];
    for (const [index, [name, move]] of moves.entries()) {
      await tab.run(`addEventListener('pagehide', () => send())`);
      await move();
      await tab.run(`send(${10 * index + 10})`);
      const trace = await holding(10 * index + 12);
      expect(trace.payloads).toEqual(numbered(name, 10 * index + 12));
      expect(trace.contexts).toHaveLength(1);
    }
  });

  test('a change of route neither clears nor reads the page again', async () => {
    await startAt(server.at('a'), false);
    await panel.getByRole('button', { name: 'Clear', exact: true }).click();
    let count = 0;
    for (const change of [`history.pushState(0, '', '/next')`, `location.hash = 'x'`, 'history.back()']) {
      await tab.run(`${change}; send(3)`);
      count += 3;
      expect((await holding(count)).payloads).toEqual(numbered('a', count + 2, 3));
    }
  });

  test('a page with the library only in a frame is followed too', async () => {
    await startAt(`${server.url}framed`, false);
    await tab.run(`history.pushState(0, '', '#route'); frames[0].send(5); frames[0].location.reload()`);
    expect((await holding(9)).payloads).toEqual([...numbered('f', 7), ...numbered('f', 2)]);
    await tab.reload();
    expect((await holding(2)).payloads).toEqual(numbered('f', 2));
    await tab.go('about:blank');
    await expect.poll(status).toBe('0 publishes 0 dropped 0 contexts no traced page');
    await browser.page.goto(server.at('a'));
  });

  test('a page back from the cache shows its own publishes and its live subscriptions', async () => {
    await startAt(server.at('a'), false);
    await tab.run(`addEventListener('pagehide', () => send())`);
    await tab.go(server.elsewhere('b'));
    await tab.back();
    expect(await tab.run('send(2), app.restored')).toBe(1);
    const trace = await holding(5);
    expect(trace.payloads).toEqual(numbered('a', 5));
    expect(live(trace)).toEqual(['tally']);
  });
});

describe('with Preserve log', () => {
  const liveNow = async () => live(await traceAt(panel, /connected/));

  test('a reload keeps the very last publishes', async () => {
    await startAt(server.at('a'), true);
    await tab.run(`app.name = 'z'; addEventListener('pagehide', () => send(2))`);
    await tab.reload();
    const trace = await holding(6);
    expect(trace.payloads).toEqual(['a1', 'a2', 'z3', 'z4', 'a1', 'a2']);
    await expect.poll(liveNow).toEqual(['tally']);
  });

  test.each([
    ['the same site', 'at'],
    ['another site', 'elsewhere'],
  ])('leaving for %s keeps the very last publishes, and coming back doubles none', async (_, place) => {
    await startAt(server.at('a'), true);
    await tab.run(`for (const type of ['beforeunload', 'pagehide']) addEventListener(type, () => send(2))`);
    await tab.go(server[place]('b'));
    const away = await holding(8);
    expect(away.payloads.toSorted()).toEqual([...numbered('a', 6), 'b1', 'b2']);
    await expect.poll(liveNow).toEqual(['tally']);

    await tab.back();
    expect(await tab.run('send(), app.restored')).toBe(1);
    const back = await holding(9);
    expect(back.payloads.toSorted()).toEqual([...numbered('a', 7), 'b1', 'b2']);
    expect(back.contexts).toHaveLength(2);
    expect(back.subscriptions.map(({ name }) => name)).toEqual(['tally', 'tally']);
    await expect.poll(liveNow).toEqual(['tally']);
    const { subscription } = back.publishes.at(-1).deliveries[0];
    expect(back.subscriptions.find(({ id }) => id === subscription)).not.toHaveProperty('unsubscribedAt');
  });

  test('a page that is replaced, and so not cached, keeps its last publishes, and the status says it has gone', async () => {
    await startAt(server.elsewhere('a'), true);
    await tab.run(`addEventListener('pagehide', ({ persisted }) => send(persisted ? 1 : 2))`);
    await tab.replace(`${server.url}plain`);
    const trace = await traceAt(panel, /^[34] publishes 0 dropped 1 context disconnected$/);
    expect(trace.payloads).toEqual(numbered('a', 4));
    expect(live(trace)).toEqual([]);
  });
});
