import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { findProblems } from '../trace/analysis/problems/find-problems.ts';
import { fromTrace } from '../trace/store/from-trace.ts';
import { downloadTrace, openPanel, serveBuild } from './harness/index.mjs';
import { rowsOf, textsOf } from './harness/read-panel.mjs';
import { serveLeaflet, serveTodoMvc, useLeaflet, useTodoMvc } from './harness/real-apps.mjs';

let browser, page, panel;
const servers = [];

afterAll(async () => {
  await browser?.close();
  for (const server of servers) await server.close();
});

/** Each app gets a browser of its own, so that its trace holds nothing of another's. */
async function visit(serving, query = '') {
  const server = await serving;
  servers.push(server);
  await browser?.close();
  browser = await openPanel(server.url + query);
  ({ page, panel } = browser);
}

const tab = (name) => panel.getByRole('tab', { name });
const filter = (text) => panel.getByLabel('Filter', { exact: true }).fill(text);
const problems = () => panel.getByRole('list', { name: 'Problems' }).getByRole('listitem');
const exported = async () => findProblems(fromTrace((await downloadTrace(panel)).trace));
/** A busy machine can make any subscriber slow. */
const unlessSlow = (texts) => texts.filter((text) => !text.startsWith('slow-subscriber'));

describe('the demo', () => {
  beforeAll(() => visit(serveBuild('demo'), '?paused'));

  test('has no problem until one is planted', async () => {
    await page.getByLabel('Password').fill('secret');
    await page.getByRole('button', { name: 'Sign in' }).click();
    await rowsOf(panel, 'SignedInEvent').waitFor();
    expect(unlessSlow((await exported()).map(({ kind }) => kind))).toEqual([]);
  });

  test.each([
    ['no-subscriber', 'DraftSavedEvent', 'DraftSavedEvent was published with no subscriber.'],
    ['late-subscriber', 'SettingsLoadedEvent', 'applySettings subscribed to SettingsLoadedEvent'],
    ['name-mismatch', 'cart:update', 'showCart waits for "cart:updated"'],
    [
      'subscription-leak',
      'QuoteChangedEvent',
      'QuoteDialog.show has 12 live subscriptions to QuoteChangedEvent on one bus, added on 12 occasions',
    ],
    ['slow-subscriber', 'ChartResizedEvent', 'redrawChart took'],
    ['subscriber-error', 'StatementRequestedEvent', 'RangeError: There is no statement for Smarch'],
    ['cycle', 'DollarsChangedEvent', 'DollarsChangedEvent → EurosChangedEvent → DollarsChangedEvent'],
    ['storm', 'RowImportedEvent', 'times within a second'],
  ])('shows a planted %s, and jumps to its evidence by keyboard', async (kind, event, text) => {
    await page.getByRole('button', { name: kind }).click();
    await tab('Problems').click();
    const row = problems().filter({ hasText: text });
    await expect.poll(() => textsOf(row)).toEqual([expect.stringMatching(`^${kind} .* faults.ts:\\d+`)]);
    await row.getByRole('button', { name: 'Show publish' }).press('Enter');
    await panel.getByRole('region', { name: 'Details' }).getByRole('heading', { name: event }).waitFor();
    await expect.poll(() => panel.locator(':focus').allInnerTexts()).toEqual(['Timeline']);
  });

  test('lists each fault once, gravest first, as the exported file does', async () => {
    await tab('Problems').click();
    const fromFile = await exported();
    expect(unlessSlow(fromFile.map(({ kind }) => kind))).toEqual([
      'subscriber-error',
      'cycle',
      'name-mismatch',
      'late-subscriber',
      'subscription-leak',
      'storm',
      'no-subscriber',
    ]);
    await expect
      .poll(() => textsOf(problems()))
      .toEqual(fromFile.map(({ message }) => expect.stringContaining(message)));
    expect(await tab('Problems').innerText()).toBe(`Problems (${fromFile.length})`);
  });

  test('follows the filter, and says what that hides', async () => {
    await filter('to:showCart');
    await expect.poll(() => textsOf(problems())).toEqual([expect.stringMatching(/^name-mismatch/)]);
    await filter('event:nothing');
    await panel.getByRole('heading', { name: 'No problem matches' }).waitFor();
    await panel.getByRole('button', { name: 'Show all problems' }).click();
    await expect.poll(() => problems().count()).toBeGreaterThanOrEqual(8);
  });

  test('has none again once the page reloads', async () => {
    await page.reload();
    await expect.poll(() => tab('Problems').innerText()).toBe('Problems');
  });
});

test('a leak that no publish has reached leads to its subscribers', async () => {
  await visit(serveBuild('blank'));
  await page.evaluate('new pubscope.TracedEvent().publish()');
  await rowsOf(panel).waitFor();
  await page.evaluate(`{
    const saved = (window.saved = new (class Saved extends pubscope.TracedEvent {})());
    const show = () => {};
    saved.subscribe(show);
    saved.subscribe(show);
  }`);
  await tab('Problems').click();
  await problems()
    .filter({ hasText: 'is subscribed to Saved twice' })
    .getByRole('button', { name: 'Show subscribers' })
    .click();
  await expect.poll(() => tab('Subscribers').getAttribute('aria-selected')).toBe('true');
  expect(await panel.getByLabel('Filter', { exact: true }).inputValue()).toBe('event:"Saved"');
});

// TodoMVC's router does publish `filter` before the view exists. Which kind that is depends on how soon it does.
const MISSED_FILTER = /^(late-subscriber AppView.filterAll subscribed to filter|no-subscriber filter was)/;

test.each([
  ['TodoMVC', serveTodoMvc, useTodoMvc, 'destroy', [expect.stringMatching(MISSED_FILTER)]],
  ['Leaflet', serveLeaflet, useLeaflet, 'placechosen', []],
])('%s is not blamed for the events of its library', async (_, serve, use, lastEvent, expected) => {
  await visit(serve());
  await use(page);
  await tab('Timeline').click();
  await filter(`event:${lastEvent}`);
  await rowsOf(panel, lastEvent).first().waitFor();
  await filter('');
  const { trace } = await downloadTrace(panel);
  expect(trace.publishes.filter(({ deliveries }) => deliveries.length === 0).length).toBeGreaterThan(5);
  const found = findProblems(fromTrace(trace)).map(({ kind, message }) => `${kind} ${message}`);
  expect(unlessSlow(found)).toEqual(expected);
  await tab('Problems').click();
  await panel.getByRole('heading', { name: 'No problems found' }).or(problems().first()).waitFor();
  await expect.poll(async () => unlessSlow(await textsOf(problems()))).toHaveLength(expected.length);
});

test('a cycle with large payloads that overflows the stack in the page reaches the panel', async () => {
  await visit(serveBuild('blank'));
  await page.evaluate('new pubscope.TracedEvent().publish()');
  await rowsOf(panel).waitFor();
  await page.evaluate(`{
    const event = new (class Ping extends pubscope.TracedEvent {})();
    const payload = Array(15).fill('word '.repeat(200));
    event.subscribe(() => event.publish(payload));
    try { event.publish(payload) } catch {}
  }`);
  await tab('Problems').click();
  await expect
    .poll(() => textsOf(problems()))
    .toContainEqual(expect.stringMatching(/^cycle .*Ping sets itself off/));
  expect(await panel.getByRole('status').innerText()).not.toContain('refused');
});
