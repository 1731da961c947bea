import { afterAll, beforeAll, expect, test } from 'vitest';
import { findInSource, fixturePath, openPanel, serveBuild } from './harness/index.mjs';
import { detailsOf, rowsOf, textsOf } from './harness/read-panel.mjs';
import { serveTodoMvc, useTodoMvc } from './harness/real-apps.mjs';

let blank, demo, todos, browser, page, panel;

beforeAll(async () => {
  [blank, demo, todos] = [await serveBuild('blank'), await serveBuild('demo'), await serveTodoMvc()];
  browser = await openPanel(blank.url);
  ({ page, panel } = browser);
  await page.evaluate(`
    document.body.innerHTML = '<textarea></textarea>';
    const make = (name) => new (class extends pubscope.TracedEvent { static eventName = name })();
    const cart = make('Cart');
    cart.publish({ total: 1, items: [{ 'unit price': 5 }], coupon: 'X' });
    cart.publish({ total: 2, items: [{ 'unit price': 5 }], note: '<img src=x>' });

    const saved = make('Saved');
    saved.subscribe(() => {}, { name: 'picky', filter: () => false });
    saved.subscribe(() => { throw new RangeError('disk full') }, { name: 'writer' });
    saved.subscribe(() => {}, { name: 'late' });
    try { saved.publish() } catch {}

    const chain = ['First', 'Second', 'Third'].map(make);
    chain[0].subscribe(() => chain[1].publish(), { name: 'one' });
    chain[1].subscribe(() => chain[2].publish(), { name: 'two' });
    chain[0].publish();

    class Room extends pubscope.TracedEvent { static eventName = 'Room' }
    new Room().publish();
    new Room().publish();
  `);
});

afterAll(async () => {
  await browser?.close();
  for (const server of [blank, demo, todos]) await server?.close();
});

const filter = (text) => panel.getByLabel('Filter', { exact: true }).fill(text);

async function open(event) {
  await filter(`event:"${event}"`);
  return detailsOf(panel, event);
}

async function pasted() {
  const area = page.locator('textarea');
  await area.fill('');
  await area.press('ControlOrMeta+v');
  return area.inputValue();
}

test('copies a path and a value with the mouse', async () => {
  const { details } = await open('Cart');
  await details.getByRole('treeitem', { name: /^0/ }).click();
  for (const [item, text] of [
    ['Copy path', 'payload.items[0]["unit price"]'],
    ['Copy value', '5'],
  ]) {
    await details.getByRole('treeitem', { name: /^unit price/ }).click({ button: 'right' });
    await panel.getByRole('menuitem', { name: item }).click();
    await expect.poll(pasted).toBe(text);
  }
});

test('copies a path and a value with the keyboard', async () => {
  const tree = (await open('Cart')).details.getByRole('tree');
  await tree.press('End');
  await tree.press('ControlOrMeta+c');
  await expect.poll(pasted).toBe('X');
  await tree.press('Enter');
  await panel.getByRole('menuitem', { name: 'Copy value' }).press('ArrowDown');
  await panel.locator(':focus').press('Enter');
  await expect.poll(pasted).toBe('payload.coupon');
});

test('shows the difference from the previous payload, as text', async () => {
  const { details } = await open('Cart');
  expect(await details.innerText()).not.toContain('previous payload');
  await rowsOf(panel, 'Cart').last().click();
  await details.getByRole('button', { name: '3 changes from the previous payload' }).click();
  await expect
    .poll(() => textsOf(details.getByRole('list', { name: 'Changes' }).getByRole('listitem')))
    .toEqual([
      'changed payload.total: 1 → 2',
      'added payload.note: "<img src=x>"',
      'removed payload.coupon: "X"',
    ]);
});

test('the waterfall says who was filtered, who threw and who was skipped', async () => {
  const { section } = await open('Saved');
  expect(await textsOf(section('Subscribers').locator('[data-outcome]'))).toEqual([
    expect.stringMatching(/^picky.* filtered /),
    expect.stringMatching(/^writer threw .*RangeError: disk full/),
    expect.stringMatching(/^late.* skipped /),
  ]);
});

test('the cause chain leads up and down, past a filter', async () => {
  const { details, section } = await open('Second');
  expect(await textsOf(section('Cause').getByRole('listitem'))).toEqual([
    expect.stringMatching(/^First from/),
    'Second in one',
    'Third in two',
  ]);
  await section('Cause')
    .getByRole('button', { name: /^Third/ })
    .click();
  await details.getByRole('heading', { name: 'Third' }).waitFor();
  await rowsOf(panel, 'Third').waitFor();
});

test('names the instance only when there are several', async () => {
  expect(await (await open('Room')).details.innerText()).toContain('on instance #1');
  expect(await (await open('Saved')).details.innerText()).not.toContain('instance');
});

test('names the context when there are several', async () => {
  await page.evaluate(`new Promise((onload) => document.body.append(Object.assign(document.createElement('iframe'), { src: 'index.html', onload }))).then(() => {
    new (class extends frames[0].pubscope.TracedEvent { static eventName = 'Framed' })().publish();
  })`);
  expect(await (await open('Framed')).details.innerText()).toContain('in frame index.html');
  expect(await (await open('Saved')).details.innerText()).toContain('in page');
});

test('the stack shows the original line of a minified build, highlighted', async () => {
  await page.goto(`${demo.url}?paused`);
  await page.getByLabel('Password').fill('any');
  await page.getByRole('button', { name: 'Sign in' }).click();
  await page.getByRole('button', { name: 'Add fund' }).click();
  const { line } = findInSource(
    fixturePath('demo', 'src', 'add-fund-presenter.ts'),
    '.publish(order)',
    'publish',
  );
  const excerpt = (await open('FundAddedEvent')).section('Stack').getByRole('group', { name: /^Source/ });
  expect(await excerpt.locator('[aria-current]').innerText()).toMatch(
    new RegExp(`^${line}\\D.*\\.publish\\(order\\)`),
  );
  expect(await excerpt.locator('.code-keyword').allInnerTexts()).toContain('this');
});

test('a plain script is not marked as unmapped, and library frames are folded', async () => {
  await page.goto(todos.url);
  await useTodoMvc(page);
  const { details, section } = await open('destroy');
  await section('Stack')
    .getByRole('group', { name: /^Source/ })
    .waitFor();
  await expect.poll(() => details.getByText('mapping…').count()).toBe(0);
  expect(await details.getByRole('img', { name: 'unmapped' }).count()).toBe(0);
  expect(await details.innerText()).not.toMatch(/unmapped/i);
  expect(await details.innerText()).toMatch(/on Backbone\.\w+ #\d/);
  expect(await section('Stack').innerText()).not.toContain('backbone.js');
  await section('Stack')
    .getByRole('button', { name: /library frame/ })
    .first()
    .click();
  await section('Stack').getByText('backbone.js').first().waitFor();
});

test('a subscription whose line was not taken says that it is assumed', async () => {
  await page.goto(blank.url);
  await page.evaluate(`{
    pubscope.configure({ thin: true });
    class Jobs {
      all = [];
      on(name, action) { this.all.push(action); }
      emit(name) { for (const action of [this.all[0], this.all.at(-1)]) action(); }
    }
    const jobs = pubscope.traceEmitter(new Jobs());
    for (let n = 0; n < 400; n++) jobs.on('done', () => {});
    jobs.emit('done');
  }`);
  const { section } = await open('done');
  const texts = await textsOf(section('Subscribers').getByRole('listitem'));
  expect(texts.map((text) => text.includes('Its line is assumed from others like it.'))).toEqual([
    false,
    true,
  ]);
});
