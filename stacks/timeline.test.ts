import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openPanel } from '../e2e/harness/index.mjs';
import { detailsOf, rowsOf, textsOf } from '../e2e/harness/read-panel.mjs';
import { PLAYS } from './harness/play-in-browser.mjs';
import { serveApp } from './harness/serve-app.mjs';

let page, panel, devtools;

const grid = () => panel.getByRole('grid', { name: 'Publishes' });
const rowCount = async () => Number(await grid().getAttribute('aria-rowcount')) - 1;
const marks = (name) => panel.getByRole('group', { name: 'Interactions' }).getByRole('button', { name });
const lanes = () => panel.getByRole('list', { name: 'Events' }).getByRole('listitem');
const chip = () => panel.getByRole('group', { name: 'Selected interaction' });
const filterBy = (text) => panel.getByPlaceholder('Filter').fill(text);
/** The names as they are drawn, cut or whole. */
const drawnNames = (cells) =>
  cells.evaluateAll((all) =>
    all.map((cell) => cell.querySelector('[data-cut]')?.dataset.cut ?? cell.textContent),
  );
const overflowing = (cells) =>
  cells.evaluateAll((all) =>
    all.filter((cell) => cell.scrollWidth > cell.clientWidth).map((cell) => cell.textContent),
  );

function open(app, query, play) {
  let server, browser;
  beforeAll(async () => {
    server = await serveApp(app);
    browser = await openPanel(server.url + query, { size: { width: 1200, height: 800 } });
    ({ page, panel, devtools } = browser);
    await play();
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });
}

async function showLibraries() {
  await panel.getByRole('checkbox', { name: /librar/i }).check();
}

describe('lit', () => {
  open('lit', '', () => PLAYS.lit(page));

  test('a mark selects its interaction, whose total and publishes are shown, and the details name it', async () => {
    await marks('submit form#checkout').waitFor();
    await marks('click button#add-assam').click();
    await expect.poll(() => rowsOf(panel, 'add-to-cart').count()).toBe(1);
    expect(await rowsOf(panel, 'order-placed').count()).toBe(0);
    const [total] = /\S+ ms/.exec(await chip().innerText());
    expect(await marks('click button#add-assam').innerText()).toContain(total);
    const { details } = await detailsOf(panel, 'add-to-cart');
    await details.getByRole('button', { name: 'click button#add-assam' }).click();
    await expect.poll(() => rowsOf(panel, 'add-to-cart').count()).toBe(3);
    await details.getByRole('button', { name: 'Close details' }).click();
  });

  test('the list folds under interactions, and the keyboard opens, selects and leaves one', async () => {
    await marks('Fold').click();
    await expect.poll(() => rowsOf(panel, 'add-to-cart').count()).toBe(0);
    await grid()
      .getByRole('row', { name: /submit form#checkout.*order-placed/ })
      .waitFor();
    await grid().press('End');
    await grid().press('ArrowRight');
    await rowsOf(panel, 'order-placed').waitFor();
    expect(await chip().count()).toBe(0);
    await grid().press('Enter');
    await chip().getByText('submit form#checkout').waitFor();
    await grid().press('Escape');
    await chip().waitFor({ state: 'detached' });
  });
});

describe('bpmn', () => {
  open('bpmn', '', async () => {
    await page.locator('#status').getByText('Saved').waitFor();
    await page.locator('#add-task').click();
    await marks('click button#add-task').waitFor();
    await showLibraries();
    await filterBy('event:/^commandStack\\.(shape|connection)\\./');
    await lanes()
      .first()
      .filter({ hasText: /^commandStack/ })
      .waitFor();
  });

  test('the labels resize by mouse and keyboard, the width is saved, and cut names stay apart', async () => {
    const divider = panel.getByRole('separator', { name: 'Width of the lane labels' });
    const width = async () => (await lanes().first().boundingBox()).width;
    const before = await width();
    const { x, y } = await divider.boundingBox();
    const { mouse } = devtools.window;
    await mouse.move(x, y + 100);
    await mouse.down();
    await mouse.move(x - 80, y + 100, { steps: 2 });
    await mouse.up();
    await divider.press('ArrowLeft');
    await expect.poll(width).toBe(before - 96);
    const saved = await panel.evaluate(() => JSON.parse(localStorage.getItem('pubscope.sizes')));
    expect(saved['timeline.labels']).toBe(Number(await divider.getAttribute('aria-valuenow')));

    const names = await drawnNames(lanes().locator('.clip'));
    expect(names.length).toBeGreaterThan(8);
    expect(names.filter((name) => !name.includes('…'))).toEqual([]);
    expect(new Set(names).size).toBe(names.length);
    expect(await overflowing(lanes().locator('.clip'))).toEqual([]);
    const label = lanes().filter({ hasText: 'commandStack.shape.create.preExecute' }).first();
    expect(await label.getAttribute('title')).toMatch(/^commandStack\.shape\.create\.preExecute on /);
  });

  test('with one bus, a row has the name of its event alone', async () => {
    const cells = await textsOf(rowsOf(panel).locator('[role=gridcell]:nth-child(2)'));
    expect(cells.length).toBeGreaterThan(8);
    expect(cells.filter((text) => !/^commandStack[\w.]+$/.test(text))).toEqual([]);
  });

  test("at 500 by 300 with the details open, the event's name keeps its room", async () => {
    const name = 'commandStack.shape.create.preExecute';
    await grid().press('Home');
    const { details } = await detailsOf(panel, name);
    await devtools.window.setViewportSize({ width: 500, height: 300 });
    await expect.poll(() => textsOf(panel.getByRole('columnheader'))).toEqual(['Event', 'Total']);
    const cell = grid().getByRole('row', { selected: true }).getByRole('gridcell', { name });
    expect(await drawnNames(cell)).toEqual([expect.stringMatching(/shape\.create\.preExecute$/)]);
    expect(await overflowing(cell)).toEqual([]);
    expect(await overflowing(details.getByRole('heading', { name }))).toEqual([]);
  });
});

describe('phaser, thinned', () => {
  const frames = () => panel.getByRole('button', { name: /^Every frame/ });
  open('phaser', '?thin', async () => {
    await page.locator('#coins').getByText('5').waitFor();
    await page.locator('#bonus').click();
    await showLibraries();
    await panel.getByText(/Counted and not listed/).waitFor({ timeout: 60_000 });
    await frames().waitFor({ timeout: 60_000 });
    await page.evaluate(() => window.game.loop.sleep());
  });

  test('the events of every frame share one lane and have no rows, until it is opened', async () => {
    await filterBy('event:/^(prestep|poststep|bonus-requested)$/');
    await expect
      .poll(() => textsOf(lanes()))
      .toEqual([
        expect.stringMatching(/^Every frame · 2 events/),
        expect.stringContaining('bonus-requested'),
      ]);
    expect(await textsOf(rowsOf(panel))).toEqual([expect.stringContaining('bonus-requested')]);
    const note = await panel.getByText(/of every frame folded/).innerText();
    const folded = Number(note.replaceAll(/\D/g, ''));
    const inLane = Number((await lanes().first().locator('.lane-count').innerText()).replaceAll(',', ''));
    expect(folded).toBeGreaterThan(10);
    expect(inLane).toBeGreaterThanOrEqual(folded);

    await frames().press('Enter');
    await expect.poll(() => lanes().count()).toBe(4);
    await expect.poll(rowCount).toBeGreaterThan(10);
  });
});
