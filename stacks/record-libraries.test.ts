import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { downloadTrace, openPanel } from '../e2e/harness/index.mjs';
import { rowsOf } from '../e2e/harness/read-panel.mjs';
import { runLive } from './harness/run-live.mjs';
import { scratchProject } from './harness/scratch-project.mjs';
import { serveWithPlugin } from './harness/serve-with-plugin.mjs';

/** Too few to be thinned as a hot event, and more than a library's samples. */
const STEPS = 15;

/** Each `work(name)` has a library publish `name` to itself. */
const FILES = {
  'node_modules/engine/package.json': '{ "name": "engine", "type": "module", "main": "index.js" }',
  'node_modules/engine/index.js': `import EventEmitter from 'eventemitter3';
const bus = new EventEmitter();
function draw() { const start = performance.now(); while (performance.now() - start < 2); }
function listen(name) { bus.on(name, draw); }
function step(name) { bus.emit(name); }
export function work(name) {
  listen(name);
  for (let count = 0; count < ${STEPS}; count++) step(name);
}`,
  'shop.mjs': `import EventEmitter from 'eventemitter3';
import { work } from 'engine';
const shop = new EventEmitter();
shop.on('saved', function showSaved() {});
export function save(name) { work(name); shop.emit('saved', name); }`,
  'index.html':
    '<input id="name"><button id="save">Save</button><script type="module" src="/page.mjs"></script>',
  'page.mjs': `import { save } from './shop.mjs';
document.querySelector('#save').onclick = () => save(document.querySelector('#name').value);`,
  'program.mjs': `import { createInterface } from 'node:readline';
import { save } from './shop.mjs';
for await (const line of createInterface(process.stdin)) save(line);`,
};

let browser;
beforeAll(async () => (browser = await openPanel('about:blank')));
afterAll(() => browser?.close());

const switchOf = (panel) => panel.getByRole('checkbox', { name: /^Library internals/ });

/** Has the library work, and returns how many of its publishes were kept. */
async function keptOf(panel, save, name) {
  await save(name);
  let trace;
  const all = () => trace.publishes.filter(({ event }) => event === name);
  const counted = () => (trace.thinnedRuns ?? []).filter(({ event, library }) => library && event === name);
  await expect
    .poll(async () => {
      ({ trace } = await downloadTrace(panel));
      return counted().reduce((sum, { count }) => sum + count, all().length);
    })
    .toBe(STEPS);
  return all().length;
}

/** A request reaches a context a little after the tick, so each attempt takes a new event. */
function untilRecording(isRecording, panel, save) {
  return expect
    .poll(async () => (await keptOf(panel, save, `probe-${Date.now()}`)) === STEPS)
    .toBe(isRecording);
}

async function expectSwitchToRecord(panel, save, reload) {
  expect(await keptOf(panel, save, 'before')).toBeLessThan(STEPS);
  await expect.poll(() => switchOf(panel).isChecked()).toBe(false);
  await switchOf(panel).check();
  await panel.getByText(/only sampled and counted.*They are now recorded/).waitFor();
  await untilRecording(true, panel, save);

  await reload();
  await untilRecording(true, panel, save);
  await switchOf(panel).uncheck();
  await untilRecording(false, panel, save);
}

async function visit(options) {
  const { page } = browser;
  const server = await serveWithPlugin(scratchProject(FILES).folder, options);
  onTestFinished(async () => {
    await page.goto('about:blank');
    await server.close();
  });
  await page.goto(server.url);
  return async (name) => {
    await page.locator('#name').fill(name);
    await page.locator('#save').click();
  };
}

test('in DevTools, ticking the switch records libraries until it is unticked, through a reload', async () => {
  const { page, panel } = browser;
  await expectSwitchToRecord(panel, await visit({}), () => page.reload());
  const [interaction] = (await downloadTrace(panel)).trace.interactions.slice(-1);
  expect(interaction.libraryTime).toBeGreaterThan(0);
});

test('the switch does the same in the panel in the page', async () => {
  const { page } = browser;
  const save = await visit({ panel: true });
  const dock = page.getByRole('region', { name: 'Pubscope' });
  const open = async () => {
    const toggle = page.getByRole('button', { name: 'Pubscope' });
    if ((await toggle.getAttribute('aria-expanded')) !== 'true') await toggle.click();
    await dock.waitFor();
  };
  await open();
  await expectSwitchToRecord(dock, save, () => page.reload().then(open));
});

test('the switch does the same in the live viewer', async () => {
  const { page } = browser;
  const live = await runLive(['--no-open', '--', 'node', 'program.mjs'], {
    cwd: scratchProject(FILES).folder,
  });
  onTestFinished(live.kill);
  await page.goto(live.url);
  const save = (name) => live.child.stdin.write(`${name}\n`);
  save('first');
  await rowsOf(page, 'saved').waitFor();
  await expectSwitchToRecord(page, save, () => page.reload());
});
