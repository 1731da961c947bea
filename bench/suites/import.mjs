import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { downloadFrom } from '../../e2e/harness/download-trace.mjs';
import { openPanel } from '../../scripts/browser/open-panel.mjs';
import { serveBuild } from '../../scripts/browser/serve-fixture.mjs';
import { withBusyPanel } from '../busy-panel.mjs';
import { atMost, median, printTable } from '../table.mjs';

const SIZES = [20_000, 200_000];
const ROUNDS = 3;

/** Real exports of the volume benchmark's traffic. */
const exportFiles = (folder) =>
  withBusyPanel(async ({ page, panel, received }) => {
    let sent = 0;
    for (const size of SIZES) {
      await page.evaluate(`stream(${size - sent}, 15000)`);
      await received((sent = size));
      const { bytes } = await downloadFrom(panel.getByRole('button', { name: 'Export trace', exact: true }));
      writeFileSync(join(folder, `${size}.json`), bytes);
    }
  });

/** From choosing the file to the frame that lists its rows; then `JSON.parse` of its text, on the same thread. */
const TIME_NEXT_FILE = `window.timed = new Promise((resolve) =>
  addEventListener('change', async ({ target: { files: [file] } }) => {
    const start = performance.now();
    do await new Promise(requestAnimationFrame);
    while (!document.querySelector('[role=row][aria-selected]'));
    const open = performance.now() - start;
    const text = await file.text();
    const before = performance.now();
    JSON.parse(text);
    resolve({ open, parse: performance.now() - before });
  }, { capture: true, once: true })); 0`;

export async function run() {
  const folder = mkdtempSync(join(tmpdir(), 'pubscope-bench-'));
  const server = await serveBuild('no-library');
  let browser;
  try {
    await exportFiles(folder);
    browser = await openPanel(server.url);
    const { panel } = browser;
    const results = [];
    for (const size of SIZES) {
      const file = join(folder, `${size}.json`);
      const times = [];
      while (times.length < ROUNDS) {
        await panel.evaluate(TIME_NEXT_FILE);
        await panel.locator('input[type=file]').setInputFiles(file);
        times.push(await panel.evaluate('timed'));
        await panel.getByRole('button', { name: 'Back to the recording' }).click();
        await panel.getByText('Pubscope was not found').waitFor();
      }
      const [open, parse] = ['open', 'parse'].map((key) => median(times.map((each) => each[key])));
      results.push({ size, open, parse, megabytes: statSync(file).size / 1e6 });
    }
    const [small, large] = results;
    printTable(
      'Opening a file in the panel',
      results.map(({ size, megabytes, open, parse }) => ({
        Publishes: size,
        MB: megabytes.toFixed(0),
        'Open, ms': open.toFixed(0),
        'JSON.parse, ms': parse.toFixed(0),
        'Of JSON.parse': size === large.size ? atMost(open / parse, 5) : (open / parse).toFixed(2),
        'Of 20,000': size === large.size ? atMost(open / small.open, 12) : '',
      })),
    );
  } finally {
    await browser?.close();
    await server.close();
    rmSync(folder, { recursive: true });
  }
}
