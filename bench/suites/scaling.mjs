import { withBusyPanel } from '../busy-panel.mjs';
import { atMost, median, printTable } from '../table.mjs';

const FRAMES = 40;
const BATCH = 200;

/** One wheel event for each frame, back and forth. */
const wheel = (panel, axis) =>
  panel.locator('.lanes canvas').evaluate(
    async (canvas, [key, frames]) => {
      const { x, y, width } = canvas.getBoundingClientRect();
      for (let frame = 0; frame < frames; frame++) {
        const at = { clientX: x + width / 2, clientY: y + 30, bubbles: true, cancelable: true };
        canvas.dispatchEvent(new WheelEvent('wheel', { ...at, [key]: frame < frames / 2 ? -20 : 20 }));
        await new Promise(requestAnimationFrame);
      }
    },
    [axis, FRAMES],
  );

async function medianOf(times, measure) {
  const values = [];
  while (values.length < times) values.push(await measure());
  return median(values);
}

export const run = () =>
  withBusyPanel(async ({ page, panel, received, costOf }) => {
    let sent = 0;
    const filter = panel.getByRole('textbox', { name: 'Filter', exact: true });
    const status = panel.getByRole('status');

    async function costsAt(size) {
      await page.evaluate(`stream(${size - sent}, 15000)`);
      await received((sent = size));
      const batch = await medianOf(15, () =>
        costOf(async () => {
          await page.evaluate(`burst(${BATCH})`);
          await received((sent += BATCH));
        }),
      );
      const filtering = await medianOf(5, async () => {
        const cost = await costOf(async () => {
          await filter.fill('to:audit -priced payload:FundB');
          await status.getByText(' / ').waitFor();
        });
        await filter.fill('');
        await status.getByText(' / ').waitFor({ state: 'detached' });
        return cost;
      });
      const zoom = await medianOf(3, () => costOf(() => wheel(panel, 'deltaY')));
      // Following stops only if the wheel was heard.
      await panel.getByRole('button', { name: 'Follow', pressed: false }).waitFor();
      for (const key of 'ww') await panel.locator('.lanes').press(key);
      const pan = await medianOf(3, () => costOf(() => wheel(panel, 'deltaX')));
      await panel.getByRole('button', { name: 'Follow' }).click();
      return {
        'A zoom frame': zoom / FRAMES,
        'A pan frame': pan / FRAMES,
        [`Taking in ${BATCH} publishes`]: batch,
        Filtering: filtering,
      };
    }

    const small = await costsAt(20_000);
    const large = await costsAt(200_000);
    printTable(
      "The panel's thread, as the trace grows",
      Object.keys(small).map((work) => ({
        Work: work,
        'At 20,000, ms': small[work].toFixed(1),
        'At 200,000, ms': large[work].toFixed(1),
        Ratio: atMost(large[work] / small[work], work === 'Filtering' ? 12 : 2),
      })),
    );
  });
