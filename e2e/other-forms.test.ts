import { appendFileSync, cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { toMermaid } from '../trace/convert/to-mermaid.ts';
import { TraceBuilder } from '../trace/testing/build-trace.ts';
import { HOSTILE_NAMES, hostileTrace } from '../trace/testing/hostile-trace.ts';
import { downloadTrace, findInSource, fixturePath, launchBrowser, serveBuild } from './harness/index.mjs';
import { rowsOf, textsOf } from './harness/read-panel.mjs';
import { runCli } from './harness/run-cli.mjs';

const cwd = mkdtempSync(join(tmpdir(), 'pubscope-forms-'));
let browser;

beforeAll(async () => void (browser = await launchBrowser({ extension: null })));
afterAll(async () => {
  await browser?.close();
  rmSync(cwd, { recursive: true });
});

test('the HTML form shows every view from disk, with no request, and hostile text as text', async () => {
  const { trace } = hostileTrace();
  await runCli(['convert', '-', '--to', 'html', '-o', 'trace.html'], { cwd, input: JSON.stringify(trace) });
  const page = await browser.context.newPage();
  const seen = [];
  page.on('request', (request) => seen.push(request.url()));
  page.on('console', (message) => seen.push(message.text()));
  page.on('pageerror', (error) => seen.push(error.message));
  const url = pathToFileURL(join(cwd, 'trace.html')).href;
  await page.goto(url);
  await expect.poll(() => rowsOf(page).count()).toBe(HOSTILE_NAMES.length);
  await rowsOf(page).first().click();
  for (const view of ['Graph', 'Subscribers', 'Problems', 'Timeline']) {
    await page.getByRole('tab', { name: view }).click();
    await page.getByRole('tabpanel').getByText('</script><img').filter({ visible: true }).first().waitFor();
  }
  expect(await page.evaluate('[window.ran, document.images.length]')).toEqual([undefined, 0]);
  expect((await downloadTrace(page)).trace.publishes.map(({ payload }) => payload)).toEqual(
    trace.publishes.map(({ payload }) => payload),
  );
  expect(seen).toEqual([url]);
});

describe('Mermaid itself', () => {
  let page;

  async function draw(builder) {
    await page.evaluate(
      async (text) => (document.body.innerHTML = (await mermaid.render(`g${text.length}`, text)).svg),
      toMermaid(builder.store()),
    );
    return textsOf(page.locator('.node .nodeLabel'));
  }

  beforeAll(async () => {
    page = await browser.context.newPage();
    await page.addScriptTag({ path: createRequire(import.meta.url).resolve('mermaid/dist/mermaid.min.js') });
  });

  test('draws the graph, with a dashed edge for a subscriber that was never called', async () => {
    const builder = new TraceBuilder();
    builder.subscribe('Saved', 'Audit.log');
    builder.publish('Saved', {
      from: 'Form.submit',
      deliveries: [{ to: builder.subscribe('Saved', 'View.show') }],
    });
    expect(new Set(await draw(builder))).toEqual(new Set(['Form.submit', 'Saved', 'View.show', 'Audit.log']));
    expect(await textsOf(page.locator('span.edgeLabel'))).toEqual(['1', '1 × <0.1 ms', 'never called']);
    expect(await page.locator('.edge-pattern-dotted').count()).toBe(1);
  });

  test('shows hostile names as they are written', async () => {
    const labels = await draw(hostileTrace());
    expect(labels).toHaveLength(2 * HOSTILE_NAMES.length);
    expect(labels).toEqual(expect.arrayContaining([0, 2, 4, 5].map((index) => HOSTILE_NAMES[index])));
    expect(await page.locator('svg :is(a, img, i, em, strong, ol, math)').count()).toBe(0);
  });

  test('accepts a graph past its own limits, which says what it left out', async () => {
    const builder = new TraceBuilder();
    for (let index = 0; index < 600; index++)
      builder.publish(`Event ${index}`, { from: `App${index % 7}.run` });
    const text = toMermaid(builder.store());
    expect(text).toContain('407 quieter nodes left out');
    expect(await page.evaluate(async (each) => (await mermaid.parse(each)).diagramType, text)).toMatch(
      /^flowchart/,
    );
  });
});

describe('resolve, for a build whose maps were never deployed', () => {
  let input;
  const resolve = (maps) => runCli(['resolve', '-', '--maps', maps], { cwd, input });

  beforeAll(async () => {
    const server = await serveBuild('demo', {
      sourcemap: 'hidden',
      intercept: (request, response) => request.url.endsWith('.map') && !!response.writeHead(404).end(),
    });
    try {
      await browser.page.goto(`${server.url}?paused`);
      await browser.page.getByRole('button', { name: 'Add fund' }).click();
      input = JSON.stringify({ ...(await browser.page.evaluate('exportTrace()')), ticket: 'kept' });
      for (const folder of ['build', 'rebuilt'])
        cpSync(server.folder, join(cwd, folder), { recursive: true });
      cpSync(server.folder, join(cwd, 'maps'), { recursive: true, filter: (path) => !path.endsWith('.js') });
    } finally {
      await server.close();
    }
  });

  test.each([
    ['build', /^Resolved (\d+) of \1 unmapped sites.\n$/],
    ['maps', /matched by its name alone/],
  ])('gives original lines and names from %s/', async (folder, report) => {
    expect(input).not.toContain('FundAddedEvent');
    const { code, stdout, stderr } = await resolve(folder);
    expect([code, stderr]).toEqual([0, expect.stringMatching(report)]);
    const { sites, publishes, subscriptions, ticket } = JSON.parse(stdout);
    expect(publishes[0].event).toBe('FundAddedEvent');
    expect(sites[publishes[0].site]).toEqual({
      name: 'AddFundPresenter.addFund',
      file: 'src/add-fund-presenter.ts',
      ...findInSource(fixturePath('demo', 'src', 'add-fund-presenter.ts'), '.publish(order)', 'publish'),
      mapped: true,
    });
    expect(subscriptions[0]).toMatchObject({
      name: 'ActivityPresenter.onFundAdded',
      event: 'FundAddedEvent',
    });
    expect(ticket).toBe('kept');
  });

  test("uses no map of another build's", async () => {
    const assets = join(cwd, 'rebuilt', 'assets');
    for (const file of readdirSync(assets)) if (file.endsWith('.js')) appendFileSync(join(assets, file), ';');
    const { stdout, stderr } = await resolve('rebuilt');
    expect(stderr).toMatch(/Resolved 0 of[^]*belongs to another build/);
    expect(JSON.parse(stdout)).toEqual(JSON.parse(input));
  });
});
