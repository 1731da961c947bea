import { openPanel } from '../scripts/browser/open-panel.mjs';
import { poll } from '../scripts/browser/poll.mjs';
import { serveBuild } from '../scripts/browser/serve-fixture.mjs';
import { order } from './page/order.js';

/** Five events with three subscribers each. `stream` keeps to its rate by the clock, however timers fall. */
const TRAFFIC = `{
  const order = ${String(order)};
  const events = ['Placed', 'Priced', 'Checked', 'Filled', 'Booked'].map(
    (name) => new (class extends pubscope.TracedEvent { static eventName = name })(),
  );
  for (const event of events) for (const name of ['show', 'store', 'audit']) event.subscribe(() => {}, { name });
  let sent = 0;
  window.burst = (count) => { while (count-- > 0) events[sent % 5].publish(order(sent++)); };
  window.stream = (count, perSecond) => new Promise((resolve) => {
    const [start, first] = [performance.now(), sent];
    const timer = setInterval(() => {
      burst(Math.min(count, Math.floor(((performance.now() - start) * perSecond) / 1000)) - (sent - first));
      if (sent - first < count) return;
      clearInterval(timer);
      resolve(performance.now() - start);
    }, 10);
  });
}`;

/** Runs `measure` with the real panel open on a page that can publish at any rate. */
export async function withBusyPanel(measure) {
  const server = await serveBuild('blank');
  const browser = await openPanel(server.url);
  try {
    const { page, panel, context } = browser;
    await page.evaluate(TRAFFIC);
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
    return await measure({
      ...browser,
      /** Waits until the panel has accounted for `total` publishes. Returns `{ kept, dropped }`. */
      received: (total) =>
        poll(
          `${total} publishes`,
          async () => {
            const now = await counts();
            return now.kept + now.dropped >= total && now;
          },
          120_000,
        ),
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
