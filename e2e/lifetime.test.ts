import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { launchBrowser, openDevTools } from './harness/index.mjs';
import { driveTab, numbered, serveNumbered, statusOf, traceAt } from './harness/numbered-page.mjs';
import { rowsOf, textsOf } from './harness/read-panel.mjs';

let server, browser, page, tab, devtools, panel;

const status = () => statusOf(panel);
const holding = (count) => traceAt(panel, new RegExp(`^${count} publishes 0 dropped .* connected$`));

async function open(options) {
  devtools = await openDevTools(page, options);
  ({ panel } = devtools);
}

async function startAt(url) {
  if (!devtools) await open();
  await page.goto(`${server.url}plain`);
  await expect.poll(status).toBe('0 publishes 0 dropped 0 contexts no traced page');
  await page.goto(url);
  await expect.poll(status).toBe('2 publishes 0 dropped 1 context connected');
}

beforeAll(async () => {
  server = await serveNumbered();
  browser = await launchBrowser();
  ({ page } = browser);
  tab = await driveTab(page);
});

afterEach(async () => {
  const faults = await page.evaluate('app.faults');
  if (faults.length > 0) throw new Error(`The page saw: ${faults.join(', ')}`);
}, 20_000);

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

test('DevTools opened late has all that the page kept, and reopened counts the rest as dropped', async () => {
  await page.goto(server.at('a', '&keep=200'));
  await tab.run('send(148)');
  await open();
  await tab.run('send(10)');
  expect((await holding(160)).payloads).toEqual(numbered('a', 160));

  await devtools.close();
  await tab.run('send(640)');
  await open();
  const { payloads, dropped, subscriptions } = await traceAt(panel, /^[1-9]\d\d publishes .* connected$/);
  // The buffer drops a tenth of itself at a time.
  expect(payloads.length).toBeGreaterThanOrEqual(180);
  expect(dropped).toBeGreaterThanOrEqual(600);
  expect(payloads).toEqual(numbered('a', 800, dropped + 1));
  expect(await status()).toContain(`${dropped} dropped`);
  expect(subscriptions).toHaveLength(1);
});

test('a hidden panel takes more than the page could keep', async () => {
  await startAt(server.at('a', '&keep=50'));
  await devtools.showTab('Console');
  await tab.run('send(498)');
  await devtools.showPanel();
  expect((await holding(500)).payloads).toEqual(numbered('a', 500));
});

test('a tab that is hidden, then frozen as after a long idle, then woken loses nothing', async () => {
  await startAt(server.at('a'));
  await tab.run(`window.seen = [];
    for (const type of ['freeze', 'resume']) document.addEventListener(type, () => (seen.push(type), send()))`);
  // Playwright keeps every page visible, and only its own session can undo that.
  const own = page._connection.toImpl(page).delegate._mainFrameSession._client;
  await own.send('Emulation.setFocusEmulationEnabled', { enabled: false });
  const other = await browser.context.newPage();
  await other.bringToFront();
  await expect.poll(() => tab.run('document.visibilityState')).toBe('hidden');
  await tab.run('send(5)');
  expect((await holding(7)).payloads).toEqual(numbered('a', 7));

  await tab.session.send('Page.setWebLifecycleState', { state: 'frozen' });
  await expect.poll(status).toBe('8 publishes 0 dropped 1 context connected, page halted');
  await tab.session.send('Page.setWebLifecycleState', { state: 'active' });
  await other.close();
  await own.send('Emulation.setFocusEmulationEnabled', { enabled: true });
  expect(await tab.run('send(5), seen')).toEqual(['freeze', 'resume']);
  expect((await holding(14)).payloads).toEqual(numbered('a', 14));
});

test('a breakpoint in a subscriber shows the publish under way, which then ends once', async () => {
  await startAt(server.at('a'));
  await panel.getByRole('button', { name: 'Clear', exact: true }).click();
  await tab.run('app.onCounted = () => { debugger; }; void setTimeout(send)');
  await expect.poll(devtools.sourcesPosition).toMatchObject({ text: expect.stringContaining('debugger') });
  await devtools.showPanel();
  const halted = await traceAt(panel, /^1 publish 0 dropped 1 context connected, page halted$/);
  expect(halted.publishes).toMatchObject([{ payload: 'a3', deliveries: [{ outcome: 'pending' }] }]);
  await rowsOf(panel).first().click();
  await expect
    .poll(() => textsOf(panel.getByRole('group', { name: 'Subscribers' })))
    .toEqual([expect.stringMatching(/tally.*running/)]);

  await devtools.showTab('Sources');
  await devtools.window.getByRole('button', { name: /Resume script execution/ }).click();
  await devtools.showPanel();
  await tab.run('app.onCounted = () => {}; send()');
  expect((await holding(2)).publishes).toMatchObject(
    ['a3', 'a4'].map((payload) => ({ payload, deliveries: [{ outcome: 'ok' }] })),
  );
});

test('a strict policy with Trusted Types changes nothing for the extension or exportTrace()', async () => {
  await startAt(server.at('a', '&strict'));
  await tab.run('send(3)');
  const { payloads, ...trace } = await holding(5);
  expect(payloads).toEqual(numbered('a', 5));
  expect(trace.sites[trace.publishes[0].site]).toMatchObject({ name: 'send', file: 'main.js', mapped: true });
  expect(await tab.run('exportTrace()')).toEqual(trace);
  expect(await tab.run('app.faults')).toEqual([]);

  await expect(tab.run(`document.body.innerHTML = '<p>'`)).rejects.toThrow('TrustedHTML');
  await expect.poll(() => tab.run('app.faults.splice(0)')).toHaveLength(1);
});

test('mountPanel works under that policy', async () => {
  await startAt(server.at('a', '&strict'));
  await tab.run(`document.body.style.height = '600px'; mountPanel(document.body)`);
  await tab.run('send()');
  await expect
    .poll(() => textsOf(rowsOf(page)))
    .toEqual(Array(3).fill(expect.stringContaining('send main.js')));
  expect(await page.getByRole('status').evaluate((bar) => getComputedStyle(bar).display)).toBe('flex');
  // It tries for a worker first, which the policy reports.
  for (const fault of await tab.run('app.faults.splice(0)')) expect(fault).toContain('Worker constructor');
});

test('Preserve log keeps pages that were left before the Pubscope tab was first shown', async () => {
  await startAt(server.at('a'));
  await panel.getByLabel('Preserve log').check();
  await devtools.close();
  await open({ show: false });
  await tab.run(`addEventListener('pagehide', () => send())`);
  // With no panel, the only sign of a reader is that batches flow.
  await tab.run(`new Promise((read) => {
    document.addEventListener('pubscope:batch:extension', () => read(), { once: true });
    send();
  })`);
  await tab.go(server.elsewhere('b'));
  panel = await devtools.showPanel();
  const trace = await holding(6);
  expect(trace.payloads.toSorted()).toEqual([...numbered('a', 4), ...numbered('b', 2)]);
  await panel.getByLabel('Preserve log').uncheck();
});

test('when the extension is reloaded the page goes on, and the panel says what to do', async () => {
  await startAt(server.at('a'));
  const errors = [];
  tab.session.on('Runtime.exceptionThrown', ({ exceptionDetails }) => errors.push(exceptionDetails));
  await tab.session.send('Runtime.enable');
  const id = new URL(panel.url()).host;
  const manager = await browser.context.newPage();
  await manager.goto('chrome://extensions');
  // Outside developer mode, an unpacked extension stays off once it is reloaded.
  await manager.evaluate('chrome.developerPrivate.updateProfileConfiguration({ inDeveloperMode: true })');
  // The browser closes DevTools with the extension.
  await Promise.all([
    devtools.window.waitForEvent('close'),
    manager.evaluate(`chrome.developerPrivate.reload('${id}')`),
  ]);
  await expect
    .poll(() => manager.evaluate(`chrome.developerPrivate.getExtensionInfo('${id}')`))
    .toMatchObject({ state: 'ENABLED' });
  await manager.close();

  expect(await tab.run('send(300), app.received')).toBe(302);
  const { publishes } = await tab.run('exportTrace()');
  expect(publishes.map(({ payload }) => payload)).toEqual(numbered('a', 302));
  expect(errors).toEqual([]);

  await open();
  await expect.poll(status).toBe('0 publishes 0 dropped 0 contexts page needs a reload');
  await panel.getByRole('heading', { name: 'Reload the page to connect' }).waitFor();
  await page.reload();
  expect((await holding(2)).payloads).toEqual(numbered('a', 2));
});
