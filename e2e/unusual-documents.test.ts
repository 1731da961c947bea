import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync, transformSync } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { downloadTrace, openPanel } from './harness/index.mjs';
import { driveTab } from './harness/numbered-page.mjs';
import { rowsOf } from './harness/read-panel.mjs';

const library = buildSync({
  stdin: {
    contents: `export * from './dist/pubscope.js'; export * from './dist/pubscope-export.js'`,
    resolveDir: join(import.meta.dirname, '..'),
  },
  bundle: true,
  globalName: 'P',
  write: false,
}).outputFiles[0].text;

const cart = (name, sourcemap) =>
  transformSync(
    `globalThis.label = 'éééééééééééééééééééééééééééééé';
class Cart {
  add() {
    const event = new (class extends P.TracedEvent { static eventName = '${name}' })();
    event.subscribe(() => {
      throw new Error('no');
    });
    try { event.publish(); } catch {}
  }
}
new Cart().add();`,
    { minify: true, format: 'iife', charset: 'utf8', sourcemap, sourcefile: `src/${name}.js` },
  );
const publishing = (name) => `new (class ${name} extends P.TracedEvent {})().publish();`;
const pageWith = (code) => `<!doctype html><script src="/pubscope.js"></script><script>${code}</script>`;

const files = {
  '/pubscope.js': library,
  '/': pageWith(publishing('Top')),
  '/inline': `${pageWith(cart('First', 'inline').code)}\r\n<p>Text</p><script>${cart('Second', 'inline').code}</script>`,
};

let server, origin, browser, panel, tab;

const shows = (event, count = 1) =>
  expect.poll(() => rowsOf(panel, event).count(), { timeout: 15_000 }).toBe(count);

/** Of each publish: its own line, and that of its subscriber's error. */
const linesOf = ({ publishes, sites }) =>
  publishes.map(({ site, deliveries }) =>
    [sites[site], sites[deliveries[0].error.stack[0]]].map(
      ({ file, line, reason }) => reason ?? `${file}:${line}`,
    ),
  );
const linesInPanel = async () => linesOf((await downloadTrace(panel)).trace);

beforeAll(async () => {
  server = createServer(({ url }, response) => {
    const type = url.endsWith('.js') ? 'javascript' : 'html';
    response.writeHead(200, { 'content-type': `text/${type}; charset=utf-8` }).end(files[url]);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  origin = `http://127.0.0.1:${server.address().port}`;
  browser = await openPanel(`${origin}/`);
  ({ panel } = browser);
  tab = await driveTab(browser.page);
});

afterAll(async () => {
  await browser?.close();
  server?.close();
});

test('a frame filled by document.write is traced, and so is one written over', async () => {
  const write = (html) =>
    tab.run(
      `frames[0].document.open(); frames[0].document.write(${JSON.stringify(html)}); frames[0].document.close()`,
    );
  await tab.run(`void document.body.append(document.createElement('iframe'))`);
  await write(pageWith(publishing('Written')));
  await shows('Written');
  await write(`<script>${publishing('Again')}</script>`);
  await shows('Again');
  await write(pageWith(publishing('Copy')));
  await shows('Copy');
  await tab.run(
    `void document.body.append(document.createElement('iframe')), frames[0].frameElement.remove()`,
  );
  await write(`<script>${library}</script><script>${publishing('AtOnce')}</script>`);
  await shows('AtOnce');
  expect(await rowsOf(panel).count()).toBe(5);
});

test('each script inside a page is mapped by its own map', async () => {
  await tab.go(`${origin}/inline`);
  const expected = ['First', 'Second'].map((name) => [`src/${name}.js:8`, `src/${name}.js:6`]);
  expect(linesOf(await tab.run('P.exportTrace()'))).toEqual(expected);
  await shows('Second');
  await expect.poll(linesInPanel).toEqual(expected);
});

test('a page on disk with no charset is mapped', async ({ onTestFinished }) => {
  const folder = mkdtempSync(join(tmpdir(), 'pubscope-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { code, map } = cart('Disk', 'external');
  writeFileSync(join(folder, 'pubscope.js'), library);
  writeFileSync(join(folder, 'app.js'), `${code}//# sourceMappingURL=app.js.map`);
  writeFileSync(join(folder, 'app.js.map'), map);
  writeFileSync(
    join(folder, 'index.html'),
    '<script src="pubscope.js"></script><script src="app.js"></script>',
  );
  await browser.page.goto(pathToFileURL(join(folder, 'index.html')).href);
  await shows('Disk');
  await expect.poll(linesInPanel).toEqual([['src/Disk.js:8', 'src/Disk.js:6']]);
});
