import { MILLION, withBusyPanel } from '../busy-panel.mjs';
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
  withBusyPanel(async ({ page, panel, received, setCapacity, fillTo, costOf }) => {
    const filter = panel.getByRole('textbox', { name: 'Filter', exact: true });
    const allShown = panel.getByRole('status').getByText(/^([\d,]+) \/ \1 publishes/);

    const sortBy = async (column) => {
      const header = panel.getByRole('columnheader', { name: column });
      await header.getByRole('button').click();
      await header.and(panel.locator('[aria-sort]')).waitFor();
    };

    async function frameCosts(order) {
      const zoom = await medianOf(3, () => costOf(() => wheel(panel, 'deltaY')));
      // Following stops only if the wheel was heard.
      await panel.getByRole('button', { name: 'Follow', pressed: false }).waitFor();
      for (const key of 'ww') await panel.locator('.lanes').press(key);
      const pan = await medianOf(3, () => costOf(() => wheel(panel, 'deltaX')));
      await panel.getByRole('button', { name: 'Follow' }).click();
      return { [`A zoom frame, ${order}`]: zoom / FRAMES, [`A pan frame, ${order}`]: pan / FRAMES };
    }

    /** Problems scans the whole trace after a change, which must not count towards the work that is measured next. */
    async function scanEnded() {
      await panel.getByRole('tab', { name: 'Problems' }).click();
      // The sign shows only once a scan has lasted half a second.
      await page.waitForTimeout(1500);
      await panel.locator('.problems-working').waitFor({ state: 'detached', timeout: 120_000 });
      await panel.getByRole('tab', { name: 'Timeline' }).click();
    }

    async function costsAt(size) {
      const { kept, dropped } = await fillTo(size);
      if (dropped > 0) throw new Error(`The panel kept only ${kept} of ${size} publishes.`);
      let sent = size;
      const batch = await medianOf(15, () =>
        costOf(async () => {
          await page.evaluate(`burst(${BATCH})`);
          await received((sent += BATCH));
        }),
      );
      await scanEnded();
      const filtering = await medianOf(3, async () => {
        const cost = await costOf(async () => {
          await filter.fill('to:audit -priced payload:FundB');
          await allShown.waitFor({ state: 'detached' });
        });
        await filter.fill('');
        await allShown.waitFor();
        return cost;
      });
      const byTime = await frameCosts('by time');
      const sorting = await costOf(() => sortBy('Total'));
      const byTotal = await frameCosts('by Total');
      await sortBy('Event');
      const byEvent = await frameCosts('by Event');
      await sortBy('Time');
      const frameLane = panel.locator('.lane-labels [aria-expanded]');
      await frameLane.click();
      const unfolded = await frameCosts('lanes unfolded');
      await frameLane.click();
      return {
        steady: { ...byTime, ...byTotal, ...byEvent, ...unfolded },
        // A batch sets off a scan for problems, some of which falls into its time.
        linear: {
          [`Taking in ${BATCH} publishes`]: batch,
          Filtering: filtering,
          'Sorting by Total': sorting,
        },
      };
    }

    await setCapacity(MILLION);
    // At the pace of a flood, so that these fold as events of every frame at both sizes.
    await page.evaluate('stream(20000, 10000)');
    await received(20_000);
    const small = await costsAt(20_000);
    const large = await costsAt(MILLION);
    const rowsOf = (kind, target) =>
      Object.entries(small[kind]).map(([work, cost]) => ({
        Work: work,
        'At 20,000, ms': cost.toFixed(1),
        'At 1,000,000, ms': large[kind][work].toFixed(1),
        Ratio: atMost(large[kind][work] / cost, target),
      }));
    printTable("The panel's thread, as the trace grows", [...rowsOf('steady', 2), ...rowsOf('linear', 60)]);
  });
