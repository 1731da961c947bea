import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { openPanel, serveBuild } from './harness/index.mjs';
import { detailsOf, rowsOf, textsOf } from './harness/read-panel.mjs';

let server, browser, page, panel;

beforeAll(async () => {
  server = await serveBuild('blank');
  browser = await openPanel(server.url);
  ({ page, panel } = browser);
  await page.evaluate(`
    window.make = (name) => new (class extends pubscope.TracedEvent { static eventName = name })();
    window.order = make('Order');
    const work = ({ ms }) => { for (const end = performance.now() + ms; performance.now() < end; ); };
    order.subscribe(work, { name: 'worker' });
    order.subscribe(() => {}, { name: 'picky', filter: () => false });
    order.subscribe(({ id }) => { if (id === 'bad') throw new Error('refused') }, { name: 'checker' });
    (window.idle = make('Idle')).subscribe(() => {}, { name: 'waiter' });
    for (const [id, ms] of [['quick', 0], ['slow', 400], ['bad', 0]]) try { order.publish({ id, ms }) } catch {}
  `);
  await rowsOf(panel, 'Order').first().waitFor();
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

const filterBox = () => panel.getByLabel('Filter', { exact: true });
const show = (name) => panel.getByRole('tab', { name }).click();
const table = () => panel.getByRole('grid', { name: 'Subscriber statistics' });
const rows = () => table().locator('[role=row][aria-selected]');
const names = async () => (await textsOf(rows())).map((text) => text.split(' ')[0]);
const payload = () => panel.getByRole('tree', { name: 'Payload values' }).innerText();

async function cellsOf(name) {
  const labels = await textsOf(table().getByRole('columnheader'));
  const texts = await textsOf(rows().filter({ hasText: name }).getByRole('gridcell'));
  return Object.fromEntries(labels.map((label, at) => [label, texts[at]]));
}

beforeEach(async () => {
  await filterBox().fill('');
  await show('Subscribers');
  await rows().nth(3).waitFor();
});

test('counts calls and errors, and gives no times to those that never ran', async () => {
  expect((await names())[0]).toBe('worker');
  expect(await cellsOf('checker')).toMatchObject({ Event: 'Order', Calls: '3', Errors: '1', Live: '1' });
  expect(await cellsOf('picky')).toMatchObject({
    Subscriber: expect.stringContaining('3 filtered'),
    Calls: '0',
    Mean: '–',
  });
  expect(await cellsOf('waiter')).toMatchObject({
    Subscriber: expect.stringContaining('never called'),
    Max: '–',
    Live: '1',
  });
  const [amount, unit] = (await cellsOf('worker')).Max.split(' ');
  expect(amount * (unit === 's' ? 1000 : 1)).toBeGreaterThanOrEqual(399);
});

test('sorts by a column, both ways', async () => {
  const header = table().getByRole('button', { name: 'Subscriber', exact: true });
  await header.click();
  await expect.poll(names).toEqual(['checker', 'picky', 'waiter', 'worker']);
  await header.press('Enter');
  await expect.poll(names).toEqual(['worker', 'waiter', 'picky', 'checker']);
});

test.each([
  ['to:checker', ['checker']],
  ['event:Idle', ['waiter']],
  ['nothing-like-it', []],
])('follows the filter %s', async (text, expected) => {
  await filterBox().fill(text);
  await expect.poll(names).toEqual(expected);
});

test('jumps to the slowest call and to an error', async () => {
  await rows().filter({ hasText: 'worker' }).getByTitle('Show slowest call').click();
  await expect.poll(payload).toContain('"slow"');
  await show('Subscribers');
  await rows().getByTitle('Show latest error').click();
  await expect.poll(payload).toContain('"bad"');
});

test('filters the timeline by keyboard', async () => {
  await filterBox().fill('to:worker');
  await expect.poll(names).toEqual(['worker']);
  await table().press('Home');
  await table().press('Enter');
  await panel.getByRole('menuitem', { name: 'Filter the timeline' }).press('Enter');
  await rowsOf(panel).first().waitFor();
  expect(await filterBox().inputValue()).toBe('event:"Order" to:"worker"');
  await expect.poll(() => panel.locator(':focus').getAttribute('aria-label')).toBe('Publishes');
});

test("marks the selected publish's subscribers", async () => {
  await show('Timeline');
  await detailsOf(panel, 'Order');
  await show('Subscribers');
  const marked = rows().filter({ has: panel.getByRole('img', { name: 'selected publish' }) });
  await expect.poll(() => marked.count()).toBe(3);
  expect((await textsOf(marked)).join()).not.toContain('waiter');
});

test('counts only the selected time range', async () => {
  await show('Timeline');
  await detailsOf(panel, 'Order');
  await rowsOf(panel, 'Order').last().click();
  await panel.getByRole('button', { name: 'Zoom to this publish' }).click();
  await show('Subscribers');
  await panel.getByText('in the selected time range').waitFor();
  const { Calls, Errors } = await cellsOf('checker');
  expect([Calls < 3, Errors]).toEqual([true, '1']);
  await panel.getByRole('button', { name: 'Whole trace' }).click();
  await expect.poll(async () => (await cellsOf('checker')).Calls).toBe('3');
});

test('follows live traffic, and draws only a window of thousands of rows', async () => {
  await page.evaluate(`order.publish({ id: 'more', ms: 0 })`);
  await expect.poll(async () => (await cellsOf('checker')).Calls).toBe('4');
  await page.evaluate(`{
    const many = make('Many');
    for (let at = 1; at <= 3000; at++) many.subscribe(() => {}, { name: 'z' + at });
  }`);
  await panel.getByText('3,004 subscribers').waitFor();
  const header = table().getByRole('columnheader', { name: 'Subscriber', exact: true });
  while ((await header.getAttribute('aria-sort')) !== 'ascending') await header.click();
  await table().press('End');
  await expect.poll(async () => (await names()).at(-1)).toBe('z3000');
  expect(await rows().count()).toBeLessThan(100);

  await show('Timeline');
  await show('Subscribers');
  await expect.poll(async () => (await names()).at(-1)).toBe('z3000');
  expect(await table().evaluate((grid) => grid.scrollTop)).toBeGreaterThan(50_000);
});
