import { fileURLToPath } from 'node:url';
import { launchBrowser } from '../../scripts/browser/launch-browser.mjs';
import { runLive } from '../../stacks/harness/run-live.mjs';
import { atMost, printTable } from '../table.mjs';

const RATE = 10_000;
const SECONDS = Number(process.env.LIVE_SECONDS ?? 60);
const PROGRAM = fileURLToPath(new URL('../live/steady-program.mjs', import.meta.url));

/** The number before `word` in the status bar. Of "shown / all" it is the first. */
function countOf(word, status) {
  const [, digits = '0'] = new RegExp(`([\\d,]+)(?: / [\\d,]+)? ${word}`).exec(status) ?? [];
  return Number(digits.replaceAll(',', ''));
}

async function measure(page, mode) {
  const live = await runLive(
    ['--no-open', '--', 'node', '--expose-gc', PROGRAM, RATE, SECONDS, mode].map(String),
  );
  try {
    await page.goto(live.url);
    // Or the panel itself would let the oldest go.
    await page.getByRole('button', { name: 'Settings', exact: true }).click();
    await page.getByLabel('Publishes to keep').fill('1000000');
    await page.keyboard.press('Enter');
    await page.getByPlaceholder('Filter').fill('event:tick');
    live.child.stdin.write('go\n');
    const { sent, took, early, late } = JSON.parse(await live.stdout.find(/\{.*\}(?=\n)/));
    await page.getByText('exited with code 0').waitFor();
    const status = await page.locator('.status-counts').evaluate(async (element) => {
      // The counts are drawn a moment after the last batch.
      await new Promise((resolve) => setTimeout(resolve, 1000));
      return element.textContent;
    });
    const [arrived, thinned] = [countOf('publishes', status), countOf('thinned', status)];
    return {
      Thinning: mode === 'whole' ? 'off' : 'on',
      Sent: sent,
      'In, s': atMost(took, SECONDS + 1, 1),
      Kept: arrived - thinned,
      Thinned: thinned,
      Lost: atMost(Math.abs(sent - arrived), 0, 0),
      'Heap and buffers, end / first third': atMost(late.held / early.held, 1.1),
      'Resident, end / first third': (late.rss / early.rss).toFixed(2),
    };
  } finally {
    await live.kill();
  }
}

export async function run() {
  const { page, close } = await launchBrowser({ extension: null });
  try {
    printTable(`10,000 publishes a second for ${SECONDS} s, through pubscope run into Chromium`, [
      await measure(page, 'thinned'),
      await measure(page, 'whole'),
    ]);
  } finally {
    await close();
  }
}
