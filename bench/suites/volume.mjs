import { poll } from '../../scripts/browser/poll.mjs';
import { MILLION, withBusyPanel } from '../busy-panel.mjs';
import { atMost, median, printTable } from '../table.mjs';

const TOTAL = 200_000;
/** Five seconds of a flood. */
const PROBED = 50_000;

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

/** Notes in `globalThis.shown` when the view first counts each of a probe's failures. */
function watchProbe([view, name]) {
  const countIn = {
    Problems: () => {
      const row = [...document.querySelectorAll('.problem')].find((each) =>
        each.textContent.includes(`${name} threw`),
      );
      return row ? (row.querySelector('.badge')?.textContent.slice(1) ?? 1) : 0;
    },
    Subscribers: () =>
      document
        .querySelector(`.subscriber-name [title=${name}]`)
        ?.closest('[role=row]')
        .querySelector('.subscriber-errors')?.textContent ?? 0,
  }[view];
  const shown = (globalThis.shown = []);
  const look = () => {
    for (const count = Number(countIn()); shown.length < count;) shown.push(Date.now());
    if (globalThis.shown === shown) requestAnimationFrame(look);
  };
  look();
}

/** From a subscriber's throw in the page, in the midst of a flood, to the frame in which a view counts it. */
const lags = () =>
  withBusyPanel(async ({ page, panel, setCapacity, fillTo, heap }) => {
    const rows = [];
    /** `problemsTarget` is undefined where Problems may take as long as it needs. */
    async function measure(trace, problemsTarget) {
      for (const view of ['Problems', 'Subscribers']) {
        const name = `probe${rows.length}`;
        await panel.getByRole('tab', { name: view }).click();
        if (view === 'Subscribers') {
          await panel.locator('.subscribers-footer').getByText(' calls').waitFor();
          // This keeps the probes' rows in sight.
          if (rows.length === 1) await panel.getByRole('button', { name: 'Errors' }).click();
        }
        await panel.evaluate(watchProbe, [view, name]);
        const { times, took } = await page.evaluate(`streamWithProbes('${name}', ${PROBED}, 10000)`);
        await poll('the last probe', () => panel.evaluate(`shown.length === ${times.length}`), 60_000);
        const behind = (await panel.evaluate('shown')).map((time, at) => time - times[at]);
        const worst = Math.max(...behind);
        const target = view === 'Problems' ? problemsTarget : 1000;
        rows.push({
          Trace: trace,
          View: view,
          'Sent a second': Math.round((PROBED / took) * 1000),
          'Median, ms': median(behind),
          'Worst, ms': target === undefined ? worst : atMost(worst, target, 0),
        });
      }
    }
    const empty = await heap();
    await measure('from empty', 5000);
    await fillTo(TOTAL);
    await measure('full, at 200,000', 5000);
    await setCapacity(MILLION);
    // This counts the publishes that were dropped at the smaller capacity too.
    await fillTo(MILLION + TOTAL);
    await measure('full, at 1,000,000');
    printTable('How far the views are behind 10,000 publishes a second', rows);
    const bytes = ((await heap()) - empty) / MILLION;
    printTable("The panel's heap, with both views current", [
      { Kept: MILLION, 'Bytes per publish': atMost(bytes, 1000, 0) },
    ]);
  });

export async function run() {
  await lags();
  printTable('10,000 publishes a second for 20 s, through the extension', [
    await flood(true),
    await flood(false),
  ]);
}
