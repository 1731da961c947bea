import { join } from 'node:path';
import { openPanel } from '../scripts/browser/open-panel.mjs';
import { poll } from '../scripts/browser/poll.mjs';
import { serveBuild } from '../scripts/browser/serve-fixture.mjs';
import { projectRoot } from '../scripts/setup/project-root.mjs';

export const MILLION = 1_000_000;
const FILL_STEP = 5000;

/** Runs `measure` with the real panel open on a page that can publish at any rate. */
export async function withBusyPanel(measure) {
  const server = await serveBuild(join(projectRoot, 'bench', 'busy-page'));
  const browser = await openPanel(server.url);
  try {
    const { page, panel, context } = browser;
    // Evaluated text counts as a library's, so the library switch filters every view, as it does in most apps.
    await page.evaluate(`void (window.internal = eventNamed('Internal')).subscribe(() => {})`);
    const session = await context.newCDPSession(panel);
    await session.send('Performance.enable', { timeDomain: 'threadTicks' });
    const busyTime = async () =>
      (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')
        .value * 1000;
    const counts = () =>
      panel.evaluate(() => {
        const text = document.querySelector('.status-bar').textContent.replaceAll(',', '');
        return { kept: +/(\d+) publish/.exec(text)[1], dropped: +/(\d+) dropped/.exec(text)[1] };
      });
    /** Waits until the panel has accounted for `total` publishes. Returns `{ kept, dropped }`. */
    const received = (total) =>
      poll(
        `${total} publishes`,
        async () => {
          const now = await counts();
          return now.kept + now.dropped >= total && now;
        },
        120_000,
      );
    return await measure({
      ...browser,
      received,
      async setCapacity(capacity) {
        const settings = panel.getByRole('button', { name: 'Settings', exact: true });
        await settings.click();
        await panel.getByLabel('Publishes to keep').fill(String(capacity));
        await settings.click();
      },
      /** Publishes as fast as the panel takes them in, until it has had `total`. */
      async fillTo(total) {
        const { kept, dropped } = await counts();
        for (let sent = kept + dropped; sent < total; sent += FILL_STEP) {
          await page.evaluate(`stream(${Math.min(FILL_STEP, total - sent)}, 40000)`);
          await received(sent - FILL_STEP);
        }
        return received(total);
      },
      /** The milliseconds of the panel's own thread that `work` takes: script, layout and paint. */
      async costOf(work) {
        const before = await busyTime();
        await work();
        return (await busyTime()) - before;
      },
      async heap() {
        await session.send('HeapProfiler.collectGarbage');
        const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
        return usedSize + backingStorageSize;
      },
    });
  } finally {
    await browser.close();
    await server.close();
  }
}
