import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import axe from 'axe-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { version } from '../package.json';
import { projectRoot } from '../scripts/setup/project-root.mjs';
import { toHtml } from '../trace/convert/to-html.ts';
import { downloadFrom, downloadTrace, openPanel, serveBuild } from './harness/index.mjs';
import { detailsOf, rowsOf } from './harness/read-panel.mjs';

const folder = mkdtempSync(join(tmpdir(), 'pubscope-files-'));
const sample = readFileSync(join(projectRoot, 'trace/file/version-1.trace.json'), 'utf8');
let server, browser, page, panel;

const button = (name, within = panel) => within.getByRole('button', { name, exact: true });
const filter = (text) => panel.getByRole('textbox', { name: 'Filter' }).fill(text);

async function fromMenu(label) {
  await button('More export options').click();
  return downloadFrom(panel.getByRole('menuitem', { name: label, exact: true }));
}

async function importFile(name, contents) {
  const [chooser] = await Promise.all([
    browser.devtools.window.waitForEvent('filechooser'),
    button('Import trace').click(),
  ]);
  await chooser.setFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(contents) });
}

async function openPage(html) {
  writeFileSync(join(folder, 'page.html'), html);
  const tab = await browser.context.newPage();
  await tab.goto(pathToFileURL(join(folder, 'page.html')).href);
  return tab;
}

beforeAll(async () => {
  server = await serveBuild('demo');
  browser = await openPanel(`${server.url}?paused`);
  ({ page, panel } = browser);
  await page.getByRole('button', { name: 'Add fund' }).click();
  await rowsOf(panel, 'OrderConfirmedEvent').waitFor();
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
  rmSync(folder, { recursive: true });
});

test('one click saves a file that stands alone, with no source code and no home directory', async () => {
  const { text, trace } = await downloadTrace(panel);
  expect(trace.contexts[0]).toMatchObject({
    libraryVersion: version,
    userAgent: expect.stringContaining('Chrome/'),
  });
  expect(trace.sites.filter(({ mapped }) => !mapped)).toEqual([]);
  for (const leak of ['excerpt', projectRoot, `${userInfo().homedir}/`]) expect(text).not.toContain(leak);
});

test('the menu saves each other form', async () => {
  const { text } = await downloadTrace(panel);
  const gzipped = await fromMenu('Trace JSON, gzipped');
  expect([gzipped.name.slice(-8), gunzipSync(gzipped.bytes).toString()]).toEqual(['.json.gz', text]);
  expect(String((await fromMenu('Markdown summary')).bytes)).toMatch(
    /\*\*slow-subscriber\*\* `RiskCheck.assess/,
  );
  expect(String((await fromMenu('Mermaid graph')).bytes)).toMatch(
    /^flowchart LR[^]*"AddFundPresenter.addFund"/,
  );
  const { traceEvents } = JSON.parse((await fromMenu('Chrome trace, for Perfetto')).bytes);
  expect(traceEvents.find(({ name }) => name === 'RiskCheck.assess').dur).toBeGreaterThan(39_000);
  const { resourceSpans } = JSON.parse((await fromMenu('OpenTelemetry spans')).bytes);
  expect(resourceSpans[0].scopeSpans[0].spans.map(({ name }) => name)).toContain('send FundAddedEvent');

  // The page can be exported again, as itself.
  const first = await openPage((await fromMenu('HTML with the viewer')).bytes);
  await rowsOf(first, 'FundAddedEvent').waitFor();
  await button('More export options', first).click();
  const second = await openPage(
    (await downloadFrom(first.getByRole('menuitem', { name: 'HTML with the viewer' }))).bytes,
  );
  await rowsOf(second, 'FundAddedEvent').waitFor();
  expect((await downloadTrace(second)).text).toBe(text);
});

test('the summary can be copied', async () => {
  await button('More export options').click();
  await panel.getByRole('menuitem', { name: 'Copy Markdown summary' }).click();
  const box = panel.getByRole('textbox', { name: 'Filter' });
  await expect
    .poll(async () => (await box.fill(''), await box.press('Control+v'), box.inputValue()))
    .toContain('### Pubscope trace');
  await box.fill('');
});

test('options save a part with its causes, a note, excerpts and more keys hidden; import gives it back the same', async () => {
  await filter('event:RiskAssessed');
  await button('More export options').click();
  await panel.getByRole('menuitem', { name: 'Export with options…' }).click();
  const dialog = panel.getByRole('dialog');
  await dialog.getByLabel('Hide customerId').check();
  await dialog.getByLabel('Include source code').check();
  await dialog.getByLabel('Note').fill('Slow after <b>Add fund</b>');
  await panel.evaluate(axe.source);
  expect(await panel.evaluate('axe.run().then(({ violations }) => violations.map(({ id }) => id))')).toEqual(
    [],
  );
  const text = String((await downloadFrom(button('Save'))).bytes);

  const { note, publishes, sites, unrecorded } = JSON.parse(text);
  expect([note, unrecorded]).toEqual(['Slow after <b>Add fund</b>', 3]);
  expect(publishes.map(({ event }) => event)).toEqual(['FundAddedEvent', 'RiskAssessedEvent']);
  expect(publishes[0].payload).toEqual({
    customerId: { $type: 'Redacted', rule: 'export' },
    tickerSymbol: 'FundA',
  });
  expect(sites[publishes[0].site].excerpt.lines.join()).toContain('.publish(order)');
  expect((await downloadTrace(panel)).text).not.toContain('Customer1');

  await filter('');
  await importFile('part.json.gz', gzipSync(text));
  await expect.poll(() => panel.getByRole('note').innerText()).toBe(note);
  expect(await (await detailsOf(panel, 'FundAddedEvent')).section('Payload').innerText()).toMatch(
    /customerId: .*redacted.*export/i,
  );
  expect((await downloadTrace(panel)).text).toBe(text);
});

test('the recording goes on behind a file, and a bad file changes nothing', async () => {
  await page.getByRole('button', { name: 'Add fund' }).click();
  await importFile('cut.json', sample.slice(0, 900));
  await panel.getByText(/Could not open cut.json. The file is cut off: the JSON stops at line \d+/).waitFor();
  expect(await rowsOf(panel).count()).toBe(2);
  await button('Back to the recording').click();
  await expect.poll(() => rowsOf(panel, 'FundAddedEvent').count()).toBe(2);
});

test('the empty viewer takes a dropped file, and shows the progress of a long one', async () => {
  const tab = await openPage(
    toHtml(undefined, readFileSync(join(projectRoot, 'dist/viewer.js'), 'utf8')).join(''),
  );
  await tab.getByText('No trace is open').waitFor();
  const trace = JSON.parse(sample);
  trace.publishes = Array.from({ length: 40_000 }, (_, id) => ({
    ...trace.publishes[0],
    id,
    time: trace.publishes[0].time + id,
  }));
  writeFileSync(join(folder, 'long.json'), JSON.stringify(trace));
  await tab.evaluate(`window.shares = new Set();
    new MutationObserver(() => shares.add(document.querySelector('progress')?.value)).observe(document.body, { subtree: true, childList: true, attributes: true })`);
  const session = await browser.context.newCDPSession(tab);
  const data = { items: [], files: [join(folder, 'long.json')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data });
  await tab.getByRole('status').getByText('40,000 publishes').waitFor();
  expect(await tab.evaluate('[...shares].some((share) => share > 0 && share < 1)')).toBe(true);
});

test('the viewer previews payload keys as the details do, and leaves Ctrl+L to the browser', async () => {
  const trace = JSON.parse(sample);
  trace.publishes[0].payload = { tags: { $type: 'Set', values: [1] } };
  const tab = await openPage(
    toHtml(trace, readFileSync(join(projectRoot, 'dist/viewer.js'), 'utf8')).join(''),
  );
  await rowsOf(tab).first().waitFor();
  const isLeft = (key) =>
    button('Import trace', tab).evaluate(
      (element, each) =>
        element.dispatchEvent(
          new KeyboardEvent('keydown', { key: each, ctrlKey: true, bubbles: true, cancelable: true }),
        ),
      key,
    );
  expect([await isLeft('l'), await isLeft('f')]).toEqual([true, false]);
  await button('More export options', tab).click();
  await tab.getByRole('menuitem', { name: 'Export with options…' }).click();
  expect(await tab.getByRole('listitem').filter({ hasText: 'tags' }).innerText()).toContain('Set(1) {1}');
});
