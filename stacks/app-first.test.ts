import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { rowsOf, textsOf } from '../e2e/harness/read-panel.mjs';
import { recordInBrowser } from './harness/record-in-browser.mjs';
import { serveApp } from './harness/serve-app.mjs';

// `own` are events and subscribers in the app's source. `chain` is a library's event that leads to one of them, and
// `internal` one that does not. The `click` publishes the event `caused`, and not `unrelated`.
const APPS = [
  {
    app: 'bpmn',
    own: ['editor.taskAdded', 'ActivityLog.onTaskAdded', 'editor.saved', 'ActivityLog.onMoved'],
    chain: 'shape.move.end',
    internal: 'render.shape',
    click: { name: 'click button#save', caused: 'editor.saved', unrelated: 'editor.taskAdded' },
  },
  {
    app: 'phaser',
    own: ['coin-collected', 'Play.addScore', 'Hud.showScore', 'Play.scatter'],
    chain: 'update',
    internal: 'postrender',
    click: { name: 'click button#bonus', caused: 'bonus-requested', unrelated: 'scattered' },
  },
  {
    app: 'lit',
    own: ['add-to-cart', 'checkout', 'order-placed', 'logOrder'],
    chain: 'submit',
    click: { name: 'click button#remove-assam', caused: 'remove-item', unrelated: 'add-to-cart' },
  },
];

describe.each(APPS)('$app, minified', ({ app, own, chain, internal, click }) => {
  let server, browser, panel;
  beforeAll(async () => {
    server = await serveApp(app);
    browser = await recordInBrowser(app, server.url, { size: { width: 1200, height: 700 } });
    ({ panel } = browser);
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });

  const show = (name) => panel.getByRole('tab', { name }).click();
  const library = () => panel.getByRole('checkbox', { name: /^Library internals/ });
  const subscribers = () =>
    textsOf(panel.getByRole('grid', { name: 'Subscriber statistics' }).getByRole('row'));
  const nodes = () =>
    panel.locator('[data-node]').evaluateAll((all) =>
      all.map((node) => {
        const box = node.getBoundingClientRect();
        const stage = node.ownerSVGElement.getBoundingClientRect();
        const label = node.querySelector('title').textContent;
        const inSight =
          box.left >= stage.left &&
          box.right <= stage.right &&
          box.top >= stage.top &&
          box.bottom <= stage.bottom;
        return { name: label.split(', ')[0], label, inSight };
      }),
    );
  const names = async () => (await nodes()).map(({ name }) => name);
  const namesInSight = async () => (await nodes()).filter(({ inSight }) => inSight).map(({ name }) => name);

  test("the graph opens on the app's code, at any size, with its causes and nothing idle", async () => {
    await show('Graph');
    await expect.poll(namesInSight).toEqual(expect.arrayContaining(own));
    expect(await names()).toContain(chain);
    expect((await nodes()).filter(({ label }) => label.includes('never'))).toEqual([]);
    await browser.devtools.window.setViewportSize({ width: 500, height: 330 });
    await expect.poll(() => panel.evaluate('innerWidth')).toBeLessThanOrEqual(500);
    await expect.poll(namesInSight).toEqual(expect.arrayContaining(own));
    await browser.devtools.window.setViewportSize({ width: 1200, height: 700 });
  });

  test('no subscriber on show was never called', async () => {
    await show('Subscribers');
    await expect.poll(subscribers).toContainEqual(expect.stringContaining(own.at(-1)));
    expect((await subscribers()).filter((row) => /never called|no calls/.test(row))).toEqual([]);
  });

  test.runIf(app === 'lit')(
    'an event that bubbles is one node, with the listeners of every ancestor',
    async () => {
      await show('Graph');
      await expect.poll(async () => (await names()).filter((name) => name === 'add-to-cart')).toHaveLength(1);
      expect(await panel.getByRole('img', { name: /^add-to-cart to .*, 3 calls/ }).count()).toBe(2);
    },
  );

  test.runIf(internal)(
    'one switch hides and counts the rest in every view, and not in the export',
    async () => {
      const { publishes } = browser.trace;
      const status = await panel.getByRole('status').innerText();
      const [shown, all] = /([\d,]+) \/ ([\d,]+)/
        .exec(status)
        .slice(1)
        .map((text) => Number(text.replaceAll(',', '')));
      expect(all).toBe(publishes.length);
      expect(shown).toBeLessThan(all / 5);
      await panel.getByRole('checkbox', { name: `${(all - shown).toLocaleString('en')} hidden` }).waitFor();

      await show('Timeline');
      const filter = panel.getByLabel('Filter', { exact: true });
      await filter.fill(`event:"${internal}"`);
      await panel.getByRole('heading', { name: 'Only library internals match' }).waitFor();
      await library().check();
      await panel.getByRole('grid', { name: 'Publishes' }).waitFor();
      await show('Graph');
      await expect.poll(names).toContain(internal);
      await library().uncheck();
      await expect.poll(names).toEqual([]);
      await filter.fill('');
    },
  );

  test('a selected interaction narrows every view, until its chip is closed', async () => {
    await show('Timeline');
    await panel.getByRole('button', { name: 'Fold the list under interactions' }).click();
    await panel.getByRole('grid', { name: 'Publishes' }).getByText(click.name).click();
    const chip = panel.getByRole('group', { name: 'Selected interaction' });
    expect((await textsOf(chip))[0]).toMatch(new RegExp(`^${click.name} \\d+ publish(es)? · <?[\\d.]+ ms`));
    await rowsOf(panel, click.caused).waitFor();
    await show('Subscribers');
    await expect.poll(subscribers).toContainEqual(expect.stringContaining(click.caused));
    expect(await subscribers()).not.toContainEqual(expect.stringContaining(click.unrelated));
    await show('Graph');
    await expect.poll(names).not.toContain(click.unrelated);
    await expect.poll(names).toContain(click.caused);
    await chip.getByRole('button', { name: 'Show all interactions' }).click();
    await expect.poll(names).toContain(click.unrelated);
  });
});
