import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { downloadFrom, openPanel, serveBuild } from './harness/index.mjs';
import { rowsOf, textsOf } from './harness/read-panel.mjs';

const HOSTILE = '</text><script>alert(1)</script>"&';
const SHOP = `
  class Form { submit() { bus.emit('order'); } }
  class Cart {
    onOrder() { bus.emit('order:saved'); }
    onRetry(left) { if (left) bus.emit('retry', left - 1); }
    onRefund() {}
  }
  class CartAudit { onOrder() { for (const end = performance.now() + 20; performance.now() < end; ); } }
  class Clock { tick() { bus.emit('tick'); } retry() { bus.emit('retry', 2); } }
  const cart = new Cart();
  bus.on('order', cart.onOrder, 'Cart.onOrder');
  bus.on('retry', cart.onRetry, 'Cart.onRetry');
  bus.on('refund', cart.onRefund, 'Cart.onRefund');
  bus.on('order', new CartAudit().onOrder, 'CartAudit.onOrder');
  new Form().submit();
  new Clock().retry();
  window.tick = () => new Clock().tick();
  for (let count = 0; count < 100; count++) tick();
`;

let server, browser, panel, keyboard;

/** Runs a script as a file of the app, with a new bus whose third argument to `on` names the handler. */
const run = (script, file = 'shop.js') =>
  browser.page.addScriptTag({
    content: `{
      window.bus ??= pubscope.traceEmitter(new (class Bus {
        handlers = new Map();
        on(name, handler) { this.handlers.set(name, [...(this.handlers.get(name) ?? []), handler]); }
        emit(name, value) { for (const handler of this.handlers.get(name) ?? []) handler(value); }
      })());
      ${script.replace(/bus\.on\(('\w+'), (.+), ('.+')\);/g, "bus.on($1, Object.defineProperty($2, 'name', { value: $3 }));")}
    }\n//# sourceURL=${new URL(file, server.url)}`,
  });
const button = (name) => panel.getByRole('button', { name, exact: true });
const tab = (name) => panel.getByRole('tab', { name }).click();
const filter = () => panel.getByRole('textbox', { name: 'Filter', exact: true });
const nodes = () => panel.locator('[data-node]');
const node = (name) => nodes().filter({ has: panel.locator('.graph-name').getByText(name, { exact: true }) });
const edge = (name) => panel.getByRole('img', { name });
const lineOf = (name, property) =>
  edge(name)
    .locator('.graph-line')
    .evaluate((line, key) => getComputedStyle(line)[key], property);
const names = async () => (await panel.locator('.graph-name').allTextContents()).toSorted();
const places = () =>
  nodes().evaluateAll((all) =>
    Object.fromEntries(all.map((each) => [each.dataset.node, each.getAttribute('transform')])),
  );
const view = () => panel.locator('.graph-canvas > g').getAttribute('transform');
const focused = () =>
  panel.evaluate(() => document.activeElement.querySelector(':scope > title')?.textContent);

async function listedAfterClicking(name) {
  await node(name).click();
  await button('Show in timeline').click();
  await rowsOf(panel).first().waitFor();
  return (await textsOf(rowsOf(panel))).map((text) => /order:saved|order|retry|tick/.exec(text)[0]);
}

beforeAll(async () => {
  server = await serveBuild('blank');
  browser = await openPanel(server.url);
  ({ panel } = browser);
  ({ keyboard } = browser.devtools.window);
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

async function startOver() {
  await filter().fill('');
  await tab('Graph');
  await panel.getByLabel('Group by').selectOption('function');
  await panel.getByLabel('Find a node').fill('');
  await browser.page.reload();
  await button('Clear').click();
  await panel.getByText('No publishes or subscriptions yet.').waitFor();
}

describe('a small app', () => {
  beforeEach(async () => {
    await startOver();
    await run(SHOP);
    await edge('Clock.tick to tick, 100 publishes').waitFor({ state: 'attached' });
    await button('Tidy layout').click();
  });

  test('a chain runs left to right, a loop runs back, and edges show count, cost and silence', async () => {
    const chain = ['Form.submit', 'order', 'Cart.onOrder', 'order:saved'];
    const xs = await Promise.all(chain.map(async (name) => (await node(name).boundingBox()).x));
    expect(xs).toEqual([...new Set(xs)].toSorted((a, b) => a - b));
    expect(await edge('retry to Cart.onRetry, 3 calls').count()).toBe(1);
    expect(await edge('Cart.onRetry to retry, 2 publishes').count()).toBe(1);

    const width = async (name) => parseFloat(await lineOf(name, 'strokeWidth'));
    expect(await width('Clock.tick to tick')).toBeGreaterThan(await width('Form.submit to order'));
    const [slow, idle] = ['order to CartAudit.onOrder', 'refund to Cart.onRefund'];
    expect(await lineOf(slow, 'stroke')).not.toBe(await lineOf(idle, 'stroke'));
    expect(await edge(slow).locator('.graph-marks').count()).toBe(1);
    expect(await lineOf(slow, 'strokeDasharray')).toBe('none');
    expect(await lineOf(idle, 'strokeDasharray')).not.toBe('none');
  });

  test.each([
    ['function', 'order', ['order']],
    ['function', 'Cart.onOrder', ['order', 'order:saved']],
    ['class', 'Form', ['order']],
    ['class', 'CartAudit', ['order']],
  ])('by %s, a click on %s lists only its traffic', async (grouping, name, events) => {
    await panel.getByLabel('Group by').selectOption(grouping);
    expect(await listedAfterClicking(name)).toEqual(events);
  });

  test('by file, a click tells apart two files of one name', async () => {
    await run(`bus.emit('order:saved')`, 'admin/shop.js');
    await panel.getByLabel('Group by').selectOption('file');
    await nodes().filter({ hasText: 'admin/shop.js' }).click();
    await button('Show in timeline').click();
    await expect.poll(() => textsOf(rowsOf(panel))).toEqual([expect.stringContaining('order:saved')]);
  });

  test('to: leaves only the subscribers asked for', async () => {
    await filter().fill('to:CartAudit');
    await expect.poll(names).toEqual(['CartAudit.onOrder', 'Form.submit', 'order']);
  });

  test("the keyboard searches, walks, pans, zooms, fits, focuses and opens an event's menu", async () => {
    await panel.getByLabel('Find a node').fill('submit');
    await keyboard.press('ArrowDown');
    await keyboard.press('ArrowRight');
    expect(await focused()).toMatch(/^order, 1 publish/);
    await keyboard.press('0');
    const fitted = await view();
    for (const key of ['Shift+ArrowDown', '+', '-']) {
      await keyboard.press(key);
      await expect.poll(view).not.toBe(fitted);
      await keyboard.press('0');
      await expect.poll(view).toBe(fitted);
    }
    await keyboard.press('n');
    await expect.poll(names).toEqual(['Cart.onOrder', 'CartAudit.onOrder', 'Form.submit', 'order']);
    await keyboard.press('Escape');
    await node('tick').waitFor();
    await keyboard.press('Shift+F10');
    await panel.getByRole('menuitem', { name: 'Hide order' }).press('Enter');
    await node('order').waitFor({ state: 'detached' });
    expect(await filter().inputValue()).toBe('-event:"order"');
    await expect.poll(focused).toMatch(/, (event|publisher|subscriber)/);
  });

  test('live traffic moves nothing', async () => {
    await button('Zoom out').click();
    const [before, viewBefore] = [await places(), await view()];
    await run(`tick(); bus.emit('a newcomer with a much longer name than any other');`);
    await edge('Clock.tick to tick, 101 publishes').waitFor({ state: 'attached' });
    await expect.poll(() => nodes().count()).toBe(Object.keys(before).length + 2);
    expect(await places()).toMatchObject(before);
    expect(await view()).toBe(viewBefore);
  });

  test('the saved SVG needs no style sheet, and a hostile name is whole and stays text', async () => {
    await run(`bus.emit(decodeURIComponent("${encodeURIComponent(HOSTILE)}")); bus.emit('nul\\0');`);
    await edge('to nul').waitFor({ state: 'attached' });
    await button('Tidy layout').click();
    const { bytes } = await downloadFrom(button('Save as SVG'));
    const saved = await browser.page.evaluate((text) => {
      const svg = new DOMParser().parseFromString(text, 'image/svg+xml');
      return {
        faults: svg.querySelectorAll('parsererror, script, [class], text:not([fill])').length,
        dashed: svg.querySelectorAll('path[stroke-dasharray*="4"]').length,
        texts: [...svg.querySelectorAll('text')].map((each) => each.textContent),
      };
    }, bytes.toString());
    expect(saved).toEqual({ faults: 0, dashed: 1, texts: expect.arrayContaining([HOSTILE, 'Form.submit']) });
  });
});

test('500 nodes are laid out by a worker, none over another, and a search shows one at a size to read', async () => {
  await startOver();
  await tab('Timeline');
  await run(`
    const named = (name, body) => ({ [name]() { body(); } })[name];
    for (let at = 0; at < 200; at++) {
      const next = () => at % 4 === 0 && bus.emit('topic:' + (at + 1));
      bus.on('topic:' + at, named('onTopic' + at, next));
    }
    for (let at = 0; at < 100; at++) {
      eval('(function send' + at + '() { for (const to of [0, 1, 2]) bus.emit("topic:" + ((2 * at + to) % 200)); })')();
    }
  `);
  await panel.getByRole('status').getByText('400 publishes').waitFor();
  await panel.evaluate(() => {
    window.laidOut = [];
    window.Worker = class extends Worker {
      constructor(...given) {
        super(...given);
        this.addEventListener('message', ({ data }) => laidOut.push(data.places.size));
      }
    };
  });
  await tab('Graph');
  await expect.poll(() => nodes().count(), { timeout: 30_000 }).toBe(500);
  expect(await panel.evaluate('laidOut')).toEqual([500]);
  const overlaps = await panel.locator('.graph-box').evaluateAll((all) => {
    const boxes = all.map((box) => box.getBoundingClientRect());
    return boxes.filter((a) =>
      boxes.some(
        (b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom,
      ),
    ).length;
  });
  expect(overlaps).toBe(0);
  await button('Fit to view').click();
  await panel.getByLabel('Find a node').fill('onTopic177');
  await node('onTopic177').click({ trial: true });
  expect((await node('onTopic177').boundingBox()).height).toBeGreaterThan(28);
});
