import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { openDevTools, openPanel, serveBuild } from './harness/index.mjs';
import { rowsOf, textsOf } from './harness/read-panel.mjs';

let server, browser, devtools, panel;

const button = (name) => panel.getByRole('button', { name, exact: true });
const filter = () => panel.getByRole('textbox', { name: 'Filter', exact: true });
const status = async () => (await textsOf(panel.getByRole('status')))[0];
const send = (...names) =>
  browser.page.evaluate(`
    window.bus ??= pubscope.traceEmitter({ on() {}, emit() {} });
    for (const name of ${JSON.stringify(names)}) bus.emit(name, { name });
  `);
const inPage = async () => (await browser.page.evaluate('exportTrace()')).publishes.map(({ event }) => event);

beforeAll(async () => {
  server = await serveBuild('blank');
  browser = await openPanel(server.url);
  ({ devtools, panel } = browser);
});

beforeEach(async () => {
  await filter().fill('');
  await button('Clear').click();
  await browser.page.evaluate('pubscope.clearTrace()');
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

test('the filter narrows the list, and a bad term is explained while the others still apply', async () => {
  await send('cart:add', 'cart:remove', 'login');
  await filter().fill('event:cart -remove slower:soon');
  await expect.poll(() => textsOf(rowsOf(panel))).toEqual([expect.stringContaining('cart:add')]);
  expect(await panel.locator('.filter-error').innerText()).toBe(
    'slower:soon: give a time, as in slower:5ms.',
  );
  expect(await status()).toContain('1 / 3 publishes');
});

test('the list of terms types one into the filter, by keyboard', async () => {
  await send('cart:add', 'login');
  await filter().press('ArrowDown');
  await devtools.window.keyboard.press('Enter');
  await devtools.window.keyboard.type('log');
  expect(await filter().inputValue()).toBe('event:log');
  await expect.poll(() => rowsOf(panel).count()).toBe(1);
});

test('while paused, publishes are counted and not kept', async () => {
  await button('Record').click();
  await send('missed');
  await expect.poll(status).toMatch(/0 publishes .* 1 missed while paused .* paused/);
  await filter().press('Control+e');
  await send('kept');
  await expect.poll(() => textsOf(rowsOf(panel))).toEqual([expect.stringContaining('kept')]);
});

test('a capacity that is out of range is refused, and a lower one drops the oldest', async () => {
  await browser.page.evaluate(
    `window.many = new pubscope.TracedEvent(); for (let n = 0; n < 1500; n++) many.publish(n)`,
  );
  await expect.poll(status).toContain('1,500 publishes 0 dropped');
  await button('Settings').click();
  const capacity = panel.getByLabel('Publishes to keep');
  await capacity.fill('5');
  await capacity.press('Enter');
  await panel.getByText('Give a whole number from 1,000').waitFor();
  await capacity.fill('1200');
  await capacity.press('Enter');
  await expect.poll(status).toContain('1,200 publishes 300 dropped');
});

test('muting stops capture in the page, and settings outlast the window', async () => {
  await send('move');
  await rowsOf(panel, 'move').click({ button: 'right' });
  await panel.getByRole('menuitem', { name: 'Mute move in the page' }).click();
  await panel.getByLabel('Preserve log').check();
  const isMuted = async () => {
    await browser.page.evaluate('pubscope.clearTrace()');
    await send('move', 'click');
    return (await inPage()).join() === 'click';
  };
  await expect.poll(isMuted).toBe(true);

  await devtools.close();
  await expect.poll(isMuted).toBe(false);
  devtools = await openDevTools(browser.page);
  ({ panel } = devtools);
  expect(await panel.getByLabel('Preserve log').isChecked()).toBe(true);
  await expect.poll(isMuted).toBe(true);
  await button('Unmute move').click();
  await expect.poll(isMuted).toBe(false);
});
