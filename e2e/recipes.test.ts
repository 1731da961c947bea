import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { projectRoot } from '../scripts/setup/project-root.mjs';
import { readTrace } from '../trace/file/read-trace.ts';
import { downloadFrom, launchBrowser, serveStatic } from './harness/index.mjs';
import { installPackage } from './harness/install-package.mjs';

/** The code block of a page that begins with a comment of this name. */
function block(name, page = 'docs/recipes.md') {
  const blocks = readFileSync(join(projectRoot, page), 'utf8').split(/^```.*\n/m);
  return blocks.find((each) => [`// ${name}\n`, `# ${name}\n`].some((start) => each.startsWith(start)));
}

let app;
const traceIn = async (file) => (await readTrace(new Blob([readFileSync(join(app.folder, file))]))).trace;
const buildApp = (options) =>
  build({ root: app.folder, configFile: false, logLevel: 'error', build: { sourcemap: true }, ...options });

beforeAll(async () => {
  app = await installPackage('pack');
  app.write(
    'index.html',
    '<button id="report-bug">Report</button><script type="module" src="./main.js"></script>',
  );
  app.write('report-bug.js', block('report-bug.js'));
  app.write(
    'main.js',
    `import './report-bug.js';
    import { TracedEvent } from 'pubscope';
    class TickedEvent extends TracedEvent {}
    const event = new TickedEvent();
    for (let count = 1; count <= 2000; count++) event.publish(count);`,
  );
});
afterAll(() => app?.remove());

test('a button saves the last publishes, with no extension', async () => {
  await buildApp();
  const server = await serveStatic(join(app.folder, 'dist'));
  onTestFinished(() => server.close());
  const { page, close } = await launchBrowser({ extension: null });
  onTestFinished(close);
  await page.goto(server.url);
  const { bytes } = await downloadFrom(page.getByRole('button'));
  const { publishes, dropped, sites } = (await readTrace(new Blob([bytes]))).trace;
  expect(publishes.length).toBeLessThanOrEqual(500);
  expect(publishes.length + dropped).toBe(2000);
  expect(publishes.at(-1)).toMatchObject({ event: 'TickedEvent', payload: 2000 });
  expect(sites[publishes[0].site]).toMatchObject({ file: 'main.js', line: 5 });
});

test("the README's alias leaves no tracing in a production build", async () => {
  app.write('vite.config.js', block('vite.config.js', 'README.md'));
  const entry = async (mode) => {
    const { output } = await buildApp({
      mode,
      configFile: join(app.folder, 'vite.config.js'),
      build: { write: false },
    });
    return output.find(({ isEntry }) => isEntry).code;
  };
  expect(await entry('staging')).toContain('prepareStackTrace');
  expect(await entry('production')).not.toContain('prepareStackTrace');
});

test('a Vitest test that fails leaves its own trace, and one that passes none', async () => {
  symlinkSync(join(projectRoot, 'node_modules/vitest'), join(app.folder, 'node_modules/vitest'), 'junction');
  app.write('save-trace.js', block('save-trace.js'));
  app.write('vitest.config.js', `export default { test: { setupFiles: './save-trace.js' } };`);
  app.write(
    'cart.test.ts',
    `import { TracedEvent } from 'pubscope';
    import { expect, test } from 'vitest';
    class AddedEvent extends TracedEvent<string> {}
    test.each([['a hat', 1], ['a shoe', 2]])('adds %s', (item: string, count: number) => {
      new AddedEvent().publish(item);
      expect(count).toBe(1);
    });`,
  );
  expect((await app.run('node node_modules/vitest/vitest.mjs run')).code).toBe(1);
  const files = readdirSync(join(app.folder, 'traces'));
  expect(files).toEqual([expect.stringMatching(/^adds-a-shoe-.*\.json$/)]);
  const { publishes, sites } = await traceIn(`traces/${files[0]}`);
  expect(publishes).toMatchObject([{ event: 'AddedEvent', payload: 'a shoe' }]);
  expect(sites[publishes[0].site]).toMatchObject({ file: 'cart.test.ts', line: 5 });
});

test.each([
  ['unsubscribes', `bus.off('price', show)`, 0],
  ['leaks', '', 1],
])('a Node program that %s is traced unchanged, and CI judges it', async (_, close, code) => {
  app.write('trace.mjs', block('trace.mjs'));
  app.write(
    'app.js',
    `import { EventEmitter } from 'node:events';
    globalThis.bus = new EventEmitter().setMaxListeners(0);
    for (let dialog = 0; dialog < 12; dialog++) {
      const show = () => {};
      bus.on('price', show);
      bus.emit('price', dialog);
      ${close}
    }
    console.log('done');`,
  );
  expect(await app.run(block('record').split('\n')[1])).toEqual({ code: 0, stdout: 'done\n', stderr: '' });
  expect((await traceIn('trace.json')).publishes.filter(({ event }) => event === 'price')).toHaveLength(12);
  const checked = await app.run(block('check').split('\n')[1]);
  expect([checked.code, /subscription-leak: .*\n.*app.js:5/.test(checked.stdout)]).toEqual([
    code,
    code === 1,
  ]);
  expect((await app.run(block('record', 'docs/node.md').split('\n')[1])).code).toBe(0);
  expect((await app.run(block('check').split('\n')[1])).code).toBe(code);
});

test('CI passes a flow whose lines moved, and fails one that lost a subscriber', async () => {
  const write = (start) =>
    app.write(
      'checkout.js',
      `import { EventEmitter } from 'node:events';
      const shop = new EventEmitter();
      ${start}
      shop.on('paid', () => shop.emit('packed'));
      shop.on('paid', () => {});
      for (let order = 0; order < 500; order++) shop.emit('paid', order);`,
    );
  const step = (name) => app.run(block(name, 'docs/comparing.md').split('\n')[1]);
  write(`shop.on('paid', function sendReceipt() {});`);
  expect((await step('baseline')).code).toBe(0);
  write(`\n\nshop.on('paid', function sendReceipt() {});`);
  expect(await step('guard')).toMatchObject({ code: 0, stdout: expect.stringContaining('is the same') });
  write('');
  expect(await step('guard')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/1 change[^]*Only in A\n.*\n.*sendReceipt .*checkout.js:3 +500 +-/),
  });
});

test('pubscope run saves the trace of a program that exits abruptly', async () => {
  app.write(
    'app.js',
    `import { EventEmitter } from 'node:events';
    new EventEmitter().emit('closed', 'for lunch');
    process.exit(5);`,
  );
  expect((await app.run(block('record', 'docs/node.md').split('\n')[1])).code).toBe(5);
  const { publishes, sites } = await traceIn('trace.json');
  const closed = publishes.find(({ event }) => event === 'closed');
  expect([closed.payload, sites[closed.site].file, sites[closed.site].line]).toEqual([
    'for lunch',
    expect.stringMatching(/\/app\.js$/),
    2,
  ]);
});
