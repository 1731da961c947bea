import axe from 'axe-core';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../e2e/harness/index.mjs';
import { runCli, startCli } from '../e2e/harness/run-cli.mjs';
import { TraceBuilder } from '../trace/testing/build-trace.ts';
import { HOSTILE_NAMES } from '../trace/testing/hostile-trace.ts';
import { connect, playExpress, visitShop } from './harness/play-express.mjs';
import { appPath } from './harness/prepare-run.mjs';

const folder = mkdtempSync(join(tmpdir(), 'pubscope-comparing-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const cli = (...args) => runCli(args, { cwd: folder });
const save = (name, trace) => writeFileSync(join(folder, name), JSON.stringify(trace));

async function recordExpress(name, play) {
  const env = { ...process.env, PORT: '0' };
  const args = ['run', '-o', join(folder, name), '--', process.execPath, 'src/server.js'];
  const child = startCli(args, { cwd: appPath('express'), env, stdio: ['ignore', 'pipe', 'inherit'] });
  const exit = once(child, 'exit');
  const [line] = await once(createInterface(child.stdout), 'line');
  const client = connect(line.split(' ').at(-1));
  try {
    await play(client);
  } finally {
    client.close();
    child.kill('SIGTERM');
    await exit;
  }
}

test('two runs of the express app do not differ, and one with fewer requests does', async () => {
  await recordExpress('first.json', playExpress);
  await recordExpress('second.json', playExpress);
  await recordExpress('short.json', visitShop);
  expect(await cli('diff', 'first.json', 'second.json')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^The flow is the same[^]*Left out: /),
  });
  const { code, stdout } = await cli('diff', 'first.json', 'short.json', '--json');
  expect(code).toBe(1);
  expect(JSON.parse(stdout).changes).toEqual(
    expect.arrayContaining(
      [
        { kind: 'event', change: 'count', event: 'order:placed', a: expect.objectContaining({ count: 26 }) },
        { kind: 'cause', change: 'went', event: 'stock:low', name: 'Inventory.reserve' },
      ].map((change) => expect.objectContaining(change)),
    ),
  );
});

test('the viewer compares a dropped file with the open one, and leads to its publishes', async () => {
  const shop = (outcomes, extra = []) => {
    const builder = new TraceBuilder();
    const to = builder.subscribe('Saved', 'View.draw');
    for (const outcome of outcomes) builder.publish('Saved', { deliveries: [{ to, outcome }] });
    for (const event of ['Opened', ...extra]) builder.publish(event);
    return builder.trace;
  };
  save('mine.json', shop(['ok', 'ok']));
  save('theirs.json', shop(['ok', 'ok', 'threw'], [HOSTILE_NAMES[0]]));
  await cli('convert', 'mine.json', '--to', 'html', '-o', 'mine.html');
  const { page, context, close } = await launchBrowser({ extension: null });
  onTestFinished(close);
  await page.goto(pathToFileURL(join(folder, 'mine.html')).href);
  const button = (name) => page.getByRole('button', { name, exact: true });
  const rows = (name) => page.getByRole('list', { name }).getByRole('listitem').allInnerTexts();
  async function choose(name, file) {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(name).press('Enter')]);
    await chooser.setFiles(join(folder, file));
  }
  await button('Compare').waitFor();

  const session = await context.newCDPSession(page);
  const data = { items: [], files: [join(folder, 'theirs.json')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data });
  await page.getByRole('heading', { name: 'The flow differs: 3 changes.' }).waitFor();
  expect(await rows('Only in B')).toEqual([expect.stringContaining(HOSTILE_NAMES[0])]);
  expect(await rows('Outcomes changed')).toEqual([
    expect.stringMatching(/View.draw\s+src\/view.ts:1\s+2 ok\s+2 ok, 1 threw/),
  ]);
  await page.evaluate(axe.source);
  expect(await page.evaluate('axe.run().then(({ violations }) => violations.map(({ id }) => id))')).toEqual(
    [],
  );

  await button('Swap A and B').click();
  await expect.poll(() => rows('Only in A')).toHaveLength(1);
  await button('3 in A: show the publishes').click();
  await page.getByRole('status').getByText('3 / 5 publishes').waitFor();
  await button('Back to the comparison').press('Enter');

  await choose('Replace B', 'mine.html');
  await page.getByRole('alert').getByText('Could not open mine.html').waitFor();
  await choose('Replace B', 'theirs.json');
  await page.getByRole('heading', { name: 'The flow is the same.' }).waitFor();

  await button('theirs.json').first().click();
  await choose('Import trace', 'mine.json');
  await page.getByRole('status').getByText('3 publishes').waitFor();
  expect(await button('Back to the comparison').count()).toBe(0);
  await choose('Compare', 'theirs.json');
  await expect.poll(() => rows('Only in B')).toHaveLength(1);
});
