import { createRequire } from 'node:module';
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { positionOf } from '../trace/source/testing/fund-app.ts';
import { pageWith } from './harness/build-app.mjs';
import { openDevTools, openPanel, serveBuild } from './harness/index.mjs';
import { detailsOf, rowsOf, textsOf } from './harness/read-panel.mjs';

const APP = `import EventEmitter from 'eventemitter3';
import { traceEmitter } from 'pubscope';

const bus = traceEmitter(new EventEmitter(), { name: 'shop' });

class Badge {
  mount() { bus.on('cart', this.draw, this); }
  draw() {}
}
class Dialog {
  open() { bus.on('saved', this.refresh.bind(this)); }
  close() { bus.off('saved', this.refresh.bind(this)); }
  refresh() {}
}
class Checkout {
  leave() { bus.removeAllListeners('cart'); }
}
function failToPay() { throw new Error('declined'); }
function failToShip() { throw new Error('no address'); }

window.play = function play() {
  new Badge().mount();
  bus.emit('cart', 1);
  bus.emit('cart', 2);
  new Checkout().leave();
  const dialog = new Dialog();
  dialog.open();
  dialog.close();
  bus.on('pay', failToPay);
  bus.on('ship', failToShip);
  setTimeout(() => {
    bus.emit('cart', 3);
    bus.emit('saved');
    try { bus.emit('pay'); } catch {}
    try { bus.emit('ship'); } catch {}
  }, 5);
};
`;

const root = realpathSync(mkdtempSync(join(tmpdir(), 'pubscope-unsubscribes-')));
const servers = [];
let browser, panel;

async function serve(source) {
  writeFileSync(join(root, 'index.html'), pageWith('./main.js'));
  writeFileSync(join(root, 'main.js'), source);
  const alias = [
    { find: 'eventemitter3', replacement: createRequire(import.meta.url).resolve('eventemitter3') },
  ];
  servers.push(await serveBuild(root, { alias }));
  return servers.at(-1).url;
}

beforeAll(async () => {
  browser = await openPanel(await serve(APP));
  panel = browser.panel;
  await browser.page.evaluate('play()');
  await rowsOf(panel, 'ship').waitFor();
});

afterAll(async () => {
  await browser?.close();
  for (const server of servers) await server.close();
  rmSync(root, { recursive: true, force: true });
});

const at = (needle) => `main.js:${positionOf(APP, needle).line}`;
const timeless = async (locator) =>
  (await textsOf(locator)).map((text) => text.replace(/\d\d:\d\d:[\d.]+/g, 'T'));
const tab = (name) => panel.getByRole('tab', { name });
const REMOVED = `Removed at T by Checkout.leave with every subscriber of the event ${at('removeAllListeners')}`;

test('a publish lists who used to be subscribed, and who removed them', async () => {
  const earlier = await detailsOf(panel, 'cart');
  expect(await earlier.section('No longer subscribed').count()).toBe(0);
  await rowsOf(panel, 'cart').last().click();
  const former = earlier.section('No longer subscribed');
  await expect
    .poll(() => timeless(former.getByRole('listitem')))
    .toEqual([`Badge.draw ${at("on('cart'")} ${REMOVED}`]);
  await former.getByRole('button', { name: 'Badge.draw' }).click();
  await expect
    .poll(() => timeless(former.locator('[data-step]')))
    .toEqual([`Subscribed at T by Badge.mount ${at("on('cart'")}`, 'Called 2 times from T to T', REMOVED]);
});

test('a publish lists the unsubscribe that left one of its subscribers in place', async () => {
  const { section } = await detailsOf(panel, 'saved');
  const failure = `Unsubscribe failed at T by Dialog.close which passed another function of the same name ${at('bus.off')}`;
  await expect
    .poll(() => timeless(section('Failed unsubscribes').getByRole('listitem')))
    .toEqual([`Dialog.refresh stayed ${at("on('saved'")} ${failure}`]);
  await section('Subscribers').getByRole('button', { name: 'Dialog.refresh' }).click();
  await expect
    .poll(() => timeless(section('Subscribers').locator('[data-step]')))
    .toEqual([
      `Subscribed at T by Dialog.open ${at("on('saved'")}`,
      failure,
      'Called once at T',
      'Still subscribed',
    ]);
});

test("the table shows a subscriber's life, which leads to its calls", async () => {
  await tab('Subscribers').click();
  await panel.getByRole('button', { name: 'Badge.draw' }).click();
  const life = panel.getByRole('region', { name: 'Life of the subscriber' });
  await expect.poll(() => timeless(life.locator('[data-step=ended]'))).toEqual([REMOVED]);
  await life.getByTitle('Show this publish').first().click();
  await panel.getByRole('region', { name: 'Details' }).getByRole('heading', { name: 'cart' }).waitFor();
});

test('a dismissed problem stays so over a rebuild and a new DevTools window, until it is restored', async () => {
  const listed = (list = 'Problems') => panel.getByRole('list', { name: list }).getByRole('listitem');
  const errors = async () =>
    (await textsOf(listed())).flatMap((text) => /^subscriber-error (\w+)/.exec(text)?.[1] ?? []);
  const isCountRight = async () =>
    (await tab('Problems').innerText()) === `Problems (${await listed().count()})`;
  await tab('Problems').click();
  await expect.poll(errors).toEqual(['failToPay', 'failToShip']);
  expect(await listed().first().innerText()).toMatch(/Usual fix: \w/);
  await listed().first().getByRole('button', { name: 'Dismiss' }).press('Enter');
  await expect.poll(errors).toEqual(['failToShip']);
  expect(await panel.locator(':focus').innerText()).toBe('Dismiss');
  await expect.poll(isCountRight).toBe(true);

  await browser.devtools.close();
  await browser.page.goto(await serve(`\n\nwindow.edited = () => 1;\n${APP}`));
  ({ panel } = await openDevTools(browser.page));
  await browser.page.evaluate('play()');
  await tab('Problems').click();
  const dismissed = panel.getByRole('button', { name: '1 dismissed problem' });
  await dismissed.click();
  await expect.poll(errors).toEqual(['failToShip']);

  // The tab counts the whole trace, also while the filter hides the dismissed one.
  const count = await listed().count();
  await panel.getByLabel('Filter', { exact: true }).fill('event:ship');
  await dismissed.waitFor({ state: 'detached' });
  expect(await tab('Problems').innerText()).toBe(`Problems (${count})`);
  await panel.getByLabel('Filter', { exact: true }).fill('');

  await listed('Dismissed').getByRole('button', { name: 'Restore' }).click();
  await expect.poll(errors).toEqual(['failToPay', 'failToShip']);
  await expect.poll(isCountRight).toBe(true);
});
