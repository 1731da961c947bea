import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { openDevTools, openPanel, serveBuild } from './harness/index.mjs';
import { rowsOf, textsOf } from './harness/read-panel.mjs';

let server, browser, panel, mouse, keyboard;

const button = (name) => panel.getByRole('button', { name, exact: true });
const grid = () => panel.getByRole('grid', { name: 'Publishes' });
const plot = () => panel.getByRole('img', { name: 'Publishes and deliveries over time' });
const rows = () => textsOf(rowsOf(panel));
const names = async () => (await rows()).map((text) => /[a-z]{3,}/.exec(text)[0]);
const selected = async () => (await textsOf(grid().getByRole('row', { selected: true })))[0];
const following = async () => (await button('Follow').getAttribute('aria-pressed')) === 'true';
const span = async () => parseFloat((await textsOf(panel.getByTitle('The selected time range')))[0]);
const run = (code) => browser.page.evaluate(`{ ${code} }`);

async function pointAt(locator, share, y = 10) {
  const box = await locator.boundingBox();
  await mouse.move(box.x + box.width * share, box.y + y, { steps: 2 });
}

async function dragAcross(locator, from, to) {
  await pointAt(locator, from);
  await mouse.down();
  await pointAt(locator, to);
  await mouse.up();
}

/** Three publishes that each take a third of the trace, however loaded the machine: the page's clock is set by hand. */
async function thirds() {
  await run(
    `for (const name of ['first', 'second', 'third']) { bus.on(name, () => work(100)); bus.emit(name); }`,
  );
  await expect.poll(names).toEqual(['first', 'second', 'third']);
}

/** The rows of the lanes' canvas that have a pixel in one of the theme's colours. */
const rowsPainted = (colour) =>
  plot().evaluate((canvas: HTMLCanvasElement, name) => {
    const wanted = parseInt(getComputedStyle(canvas).getPropertyValue(`--${name}`).slice(1), 16);
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    const found = new Set<number>();
    for (let at = 0; at < data.length; at += 4) {
      const near = [16, 8, 0].every(
        (shift, part) => Math.abs(data[at + part] - ((wanted >> shift) & 255)) < 4,
      );
      if (near && data[at + 3] > 100) found.add(Math.floor(at / 4 / canvas.width));
    }
    return [...found];
  }, colour);

beforeAll(async () => {
  server = await serveBuild('blank');
  browser = await openPanel(server.url, {
    async beforeDevTools(page) {
      await page.addInitScript(
        'if (window === top) { let now = 1000; performance.now = () => now; window.work = (ms) => { now += ms; }; }',
      );
      await page.reload();
    },
  });
  ({ panel } = browser);
  ({ mouse, keyboard } = browser.devtools.window);
});

beforeEach(async () => {
  await run(`
    window.Shop ??= class Shop {
      all = [];
      on(name, action) { this.all.push([name, action]); }
      emit(name, ...args) { for (const [each, action] of this.all) if (each === name) action(...args); }
    };
    window.bus = pubscope.traceEmitter(new Shop(), { name: 'Shop' });
  `);
  await button('Clear').click();
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

test('dragging on the overview selects a range, which moves, outlasts a change of view and clears', async () => {
  await thirds();
  const overview = panel.getByRole('img', { name: 'Overview of traffic' });
  await dragAcross(overview, 0.2, 0.5);
  await expect.poll(names).toEqual(['second']);
  expect(await following()).toBe(false);
  await dragAcross(overview, 0.35, 0.7);
  await expect.poll(names).toEqual(['third']);
  await panel.getByRole('tab', { name: 'Graph' }).click();
  await panel.getByRole('tab', { name: 'Timeline' }).click();
  await expect.poll(names).toEqual(['third']);
  await overview.dblclick();
  await expect.poll(names).toHaveLength(3);
});

test('the wheel zooms at the pointer, a drag pans, and so do W, A, S and D', async () => {
  await thirds();
  await pointAt(plot(), 0.01);
  await mouse.wheel(0, -500);
  await expect.poll(names).toEqual(['first']);
  await dragAcross(plot(), 0.95, 0.05);
  await expect.poll(names).toEqual(['second']);
  const before = await span();
  await keyboard.press('w');
  await expect.poll(span).toBeLessThan(before);
  await keyboard.press('s');
  await expect.poll(span).toBe(before);
  for (let n = 0; n < 10; n++) await keyboard.press('d');
  await expect.poll(names).toEqual(['third']);
  for (let n = 0; n < 20; n++) await keyboard.press('a');
  await expect.poll(names).toEqual(['first']);
  await keyboard.press('0');
  await expect.poll(names).toHaveLength(3);
});

test('a nested publish is a flame under its cause, with a tooltip, and an arrow once selected', async () => {
  await run(`
    bus.on('inner', function redraw() { work(60); });
    bus.on('outer', function save() { work(40); bus.emit('inner'); });
    bus.emit('outer');
  `);
  await expect.poll(names).toEqual(['outer', 'inner']);
  const tooltip = async () => (await textsOf(panel.getByRole('tooltip')))[0];
  await pointAt(plot(), 0.2, 28);
  await expect.poll(tooltip).toMatch(/^100 ms save on outer · self 40 ms/);
  await pointAt(plot(), 0.7, 48);
  await expect.poll(tooltip).toMatch(/^60 ms redraw on inner/);
  const betweenLanes = async () => (await rowsPainted('text')).some((y) => y >= 56 && y <= 58);
  expect(await betweenLanes()).toBe(false);
  await mouse.down();
  await mouse.up();
  await expect.poll(selected).toContain('inner');
  await expect.poll(betweenLanes).toBe(true);
});

test('wait, work and async time are drawn at different heights, and an error is flagged and named', async () => {
  await run(`
    const saved = new pubscope.TracedEvent();
    saved.subscribe(() => { work(50); return new Promise((resolve) => setTimeout(() => resolve(work(50)))); }, { schedule: 'background' });
    saved.publish();
    work(50);
  `);
  await expect.poll(() => rowsPainted('async')).not.toEqual([]);
  const work = await rowsPainted('work');
  expect(Math.min(...(await rowsPainted('wait')))).toBeLessThan(work[0]);
  expect(Math.max(...(await rowsPainted('async')))).toBeGreaterThan(work.at(-1));
  expect(await rowsPainted('error')).toEqual([]);
  await run(`bus.on('pay', () => { throw new Error('declined'); }); try { bus.emit('pay'); } catch {}`);
  await rowsOf(panel, 'pay').getByRole('img', { name: 'error' }).waitFor();
  await expect.poll(() => rowsPainted('error')).not.toEqual([]);
});

test('the list follows traffic until the user scrolls or selects', async () => {
  const send = (last) =>
    run(`for (let n = 0; n < 60; n++) { work(1); bus.emit(n % 2 ? 'ping' : 'pong'); } bus.emit('${last}');`);
  await send('one');
  await rowsOf(panel, 'one').waitFor();
  await pointAt(grid(), 0.5, 100);
  await mouse.wheel(0, -5000);
  await expect.poll(following).toBe(false);
  await send('two');
  await expect.poll(() => grid().getAttribute('aria-rowcount')).toBe('123');
  expect(await rowsOf(panel, 'two').count()).toBe(0);
  await button('Follow').click();
  await rowsOf(panel, 'two').click();
  await send('three');
  await expect.poll(() => grid().getAttribute('aria-rowcount')).toBe('184');
  expect(await selected()).toContain('two');
  expect(await rowsOf(panel, 'three').count()).toBe(0);
});

test('a burst folds around an error, and opens and closes by mouse and by keyboard', async () => {
  await run(`
    bus.on('tick', (n) => { work(1); if (n === 6) throw new Error('late'); });
    for (let n = 0; n < 11; n++) try { bus.emit('tick', n); } catch {}
  `);
  await expect.poll(rows).toHaveLength(6);
  expect((await rows())[0]).toMatch(/×6 tick .* Σ 6 ms/);
  const toggle = button('Burst of 6 publishes');
  await toggle.click();
  await expect.poll(rows).toHaveLength(11);
  await rowsOf(panel).nth(3).click();
  await toggle.click();
  await expect.poll(rows).toHaveLength(7);
  expect(await selected()).toContain('0.003 s');
  await keyboard.press('ArrowRight');
  await expect.poll(rows).toHaveLength(11);
  await keyboard.press('ArrowLeft');
  await expect.poll(rows).toHaveLength(6);
  expect(await selected()).toContain('×6');
  await keyboard.press('ArrowDown');
  await expect.poll(selected).toContain('0.006 s');
});

test("the selection's lane stays in sight when a zoom makes it taller", async () => {
  await run(`
    for (let n = 0; n < 20; n++) { bus.on('step' + n, () => { work(10); bus.emit('log'); }); bus.emit('step' + n); }
    work(100000);
    bus.emit('end');
  `);
  const inSight = async () => {
    const lanes = await panel.getByRole('group', { name: 'Event lanes' }).boundingBox();
    const lane = await panel
      .getByTitle('step19 on Shop', { exact: true })
      .and(panel.getByRole('listitem'))
      .boundingBox();
    return lane.y >= lanes.y && lane.y + lane.height <= lanes.y + lanes.height + 1 && lane.height;
  };
  await rowsOf(panel, 'step19').click();
  await expect.poll(inSight).toBe(24);
  await keyboard.press('Enter');
  await expect.poll(inSight).toBe(44);
});

test('columns sort and resize by keyboard and by mouse, and sizes outlast the panel', async () => {
  await run(
    `for (const [name, ms] of [['beta', 2], ['gamma', 3], ['alpha', 1]]) { bus.on(name, () => work(ms)); bus.emit(name); }`,
  );
  const header = (name) => panel.getByRole('columnheader', { name });
  const width = async () => (await header('Time').boundingBox()).width;
  await header('Event').click();
  await expect.poll(names).toEqual(['alpha', 'beta', 'gamma']);
  await button('Total').press('Enter');
  await expect.poll(names).toEqual(['gamma', 'beta', 'alpha']);
  await button('Time').press('Enter');
  const before = await width();
  await keyboard.press('ArrowRight');
  await expect.poll(width).toBe(before + 16);
  await dragAcross(header('Time'), 0.99, 1.49);
  await expect.poll(width).toBeCloseTo((before + 16) * 1.5, -1);
  const wanted = await width();
  const divider = () => panel.getByRole('separator', { name: 'Size of the lanes' });
  await divider().press('ArrowUp');
  await expect.poll(() => divider().getAttribute('aria-valuenow')).toBe('43');

  await browser.devtools.close();
  ({
    panel,
    window: { mouse, keyboard },
  } = await openDevTools(browser.page));
  await expect.poll(width).toBe(wanted);
  expect(await divider().getAttribute('aria-valuenow')).toBe('43');
});

test("one click on a lane's label mutes its event, and the row's menu unmutes it by keyboard", async () => {
  await run(`bus.emit('move')`);
  const captured = async () => {
    await run(`pubscope.clearTrace(); bus.emit('move')`);
    return (await browser.page.evaluate('exportTrace()')).publishes.length;
  };
  await button('Mute move').click();
  await expect.poll(captured).toBe(0);
  await grid().press('Home');
  await keyboard.press('Shift+F10');
  await panel.getByRole('menuitem', { name: 'Unmute move' }).press('Enter');
  await expect.poll(captured).toBe(1);
  expect(await button('Mute move').getAttribute('aria-pressed')).toBe('false');
});

test('rows say which instance of a bus and which context they belong to', async () => {
  await run(`for (let n = 0; n < 2; n++) pubscope.traceEmitter(new Shop(), { name: 'Till' }).emit('open')`);
  await expect.poll(rows).toEqual([1, 2].map((n) => expect.stringContaining(`open Till #${n}`)));
  await run(`
    const frame = Object.assign(document.createElement('iframe'), { src: 'index.html' });
    frame.onload = () => frame.contentWindow.pubscope.traceEmitter(new Shop(), { name: 'Door' }).emit('shut');
    document.body.append(frame);
  `);
  await rowsOf(panel, 'Door · frame index.html').waitFor();
  await rowsOf(panel, 'Till #1 · page').waitFor();
});

test("a time below the step of the browser's own clock is not shown as zero", async () => {
  await run(`
    const frame = Object.assign(document.createElement('iframe'), { src: 'index.html?clock' });
    frame.onload = () => {
      const quick = frame.contentWindow.pubscope.traceEmitter(new Shop());
      for (let n = 0; n < 100; n++) quick.emit('quick' + (n % 2));
    };
    document.body.append(frame);
  `);
  await expect.poll(rows).toContainEqual(expect.stringContaining('<0.1 ms'));
});
