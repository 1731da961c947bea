import { expect, onTestFinished, test } from 'vitest';
import { downloadTrace, launchBrowser, openPanel, serveBuild, serveDev } from './harness/index.mjs';
import { detailsOf, rowsOf, textsOf } from './harness/read-panel.mjs';

async function closing(opening) {
  const opened = await opening;
  onTestFinished(() => opened.close());
  return opened;
}

test('two minified classes that share a name stay two events', async () => {
  const server = await closing(serveBuild('same-name'));
  const { panel } = await closing(openPanel(server.url));
  await expect.poll(() => rowsOf(panel).count()).toBe(3);
  const { trace } = await downloadTrace(panel);
  expect(trace.publishes.map(({ event }) => event)).toEqual([
    'ChangedEvent',
    'ChangedEvent (2)',
    'ChangedEvent',
  ]);
  expect(trace.subscriptions.map(({ event, name }) => `${event} ${name}`)).toEqual([
    'ChangedEvent showCart',
    'ChangedEvent (2) showProfile',
  ]);
});

test('with no map, a site is the generated position, marked unmapped', async () => {
  const server = await closing(serveBuild('same-name', { sourcemap: false }));
  const { panel } = await closing(openPanel(server.url));
  await rowsOf(panel).first().click();
  const details = panel.getByRole('region', { name: 'Details' });
  await details.getByText('unmapped').first().waitFor();
  const { trace } = await downloadTrace(panel);
  const site = trace.sites[trace.publishes[0].site];
  expect(site).toMatchObject({ mapped: false, file: expect.stringMatching(/assets\/index-.*\.js$/) });
  const script = await (await fetch(new URL(site.file, server.url))).text();
  expect(script.split('\n')[site.line - 1].slice(site.column - 1)).toMatch(/^publish\(\{items:1\}\)/);
});

test('on a page without the library the panel shows what to add, and no port opens', async () => {
  const server = await closing(serveDev('no-library'));
  const { panel, page } = await closing(openPanel(server.url));
  await panel.getByText('Pubscope was not found in this page').waitFor();
  expect(await panel.locator('pre').innerText()).toBe(
    "import { TracedEvent } from 'pubscope';\nclass FundAddedEvent extends TracedEvent {}",
  );

  await panel.evaluate(
    'window.ports = []; chrome.runtime.onConnect.addListener((port) => ports.push(port.sender.url))',
  );
  await page.reload();
  const traced = await closing(serveDev('same-name'));
  await page.goto(traced.url);
  await expect.poll(() => rowsOf(panel).count()).toBe(3);
  expect(await panel.evaluate('ports')).toEqual([traced.url]);
});

test('with no extension, the same panel runs inside the page', async () => {
  const server = await closing(serveDev('demo'));
  const { page } = await closing(launchBrowser({ extension: null }));
  await page.goto(`${server.url}?panel&paused`);
  await page.getByRole('button', { name: 'Add fund' }).click();
  await expect
    .poll(() => textsOf(rowsOf(page, 'FundAddedEvent')))
    .toEqual([expect.stringContaining('AddFundPresenter.addFund add-fund-presenter.ts')]);
  const details = await detailsOf(page, 'FundAddedEvent');
  expect(await details.section('Subscribers').innerText()).toContain('RiskCheck.assess');
  expect((await downloadTrace(page)).trace.publishes[0].event).toBe('FundAddedEvent');
});
