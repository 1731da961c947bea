import { withBusyPanel } from '../busy-panel.mjs';
import { atMost, median, printTable } from '../table.mjs';

const TOTAL = 200_000;

/** From a real click to the frame that shows its result. */
async function clickTime(panel, window) {
  const button = panel.getByRole('button', { name: 'Settings', exact: true });
  const { x, y } = await button.boundingBox();
  await button.evaluate((element) => {
    globalThis.answered = new Promise((resolve) =>
      element.addEventListener(
        'click',
        ({ timeStamp }) =>
          requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp))),
        { once: true },
      ),
    );
  });
  await window.mouse.click(x + 10, y + 10);
  return panel.evaluate('answered');
}

const flood = (visible) =>
  withBusyPanel(async ({ page, panel, devtools, received, heap }) => {
    const empty = await heap();
    if (!visible) await devtools.showTab('Console');
    let took;
    const streaming = page.evaluate(`stream(${TOTAL}, 10000)`).then((ms) => (took = ms));
    const clicks = [];
    while (visible && !took) {
      clicks.push(await clickTime(panel, devtools.window));
      await page.waitForTimeout(400);
    }
    await streaming;
    await devtools.showPanel();
    const { kept, dropped } = await received(TOTAL);
    const bytes = ((await heap()) - empty) / kept;
    await page.evaluate('burst(5000)');
    const over = await received(TOTAL + 5000);
    return {
      Panel: visible ? 'visible' : 'hidden',
      'Sent in, s': (took / 1000).toFixed(1),
      Arrived: kept,
      Lost: atMost(dropped, 0, 0),
      'Click, median and worst, ms': visible
        ? `${median(clicks).toFixed(0)}, ${Math.max(...clicks).toFixed(0)}`
        : '',
      'Bytes per publish': atMost(bytes, 1000, 0),
      'After 5,000 more': `${over.kept} kept, ${over.dropped} dropped`,
    };
  });

export async function run() {
  printTable('10,000 publishes a second for 20 s, through the extension', [
    await flood(true),
    await flood(false),
  ]);
}
