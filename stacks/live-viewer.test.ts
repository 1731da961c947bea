import { once } from 'node:events';
import {
  existsSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { request } from 'node:http';
import { connect as connectSocket, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import { downloadFrom, downloadTrace } from '../e2e/harness/download-trace.mjs';
import { detailsOf, rowsOf, textsOf } from '../e2e/harness/read-panel.mjs';
import { runCli } from '../e2e/harness/run-cli.mjs';
import { launchBrowser } from '../scripts/browser/launch-browser.mjs';
import { connect, visitShop } from './harness/play-express.mjs';
import { appPath } from './harness/prepare-run.mjs';
import { runLive } from './harness/run-live.mjs';

const folder = realpathSync(mkdtempSync(join(tmpdir(), 'pubscope-live-')));
let browser, page;

beforeAll(async () => {
  browser = await launchBrowser({ extension: null });
  page = browser.page;
});
afterEach(() => page.goto('about:blank'));
afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

function write(name, text, mode) {
  writeFileSync(join(folder, name), text, { mode });
  return join(folder, name);
}

/** Stands in for a browser or an editor: `given()` is the arguments that it was last started with. */
function fakeCommand(name) {
  const log = join(folder, `${name}.log`);
  const path = write(name, `#!/bin/sh\necho "$@" > "${log}"\n`, 0o755);
  return { path, given: () => (existsSync(log) ? readFileSync(log, 'utf8').trim() : '') };
}

async function run(args, options) {
  const live = await runLive(args, { cwd: folder, ...options });
  onTestFinished(live.kill);
  return live;
}

const BUS = `import { EventEmitter } from 'node:events';\nconst bus = new EventEmitter();\n`;
/** Publishes each line of its input as an event, and prints it. */
write(
  'echo.mjs',
  `${BUS}import { createInterface } from 'node:readline';
for await (const line of createInterface(process.stdin)) { bus.emit(line, { line }); console.log(line); }`,
);

const button = (name) => page.getByRole('button', { name, exact: true });
const programBar = () => page.getByRole('group', { name: 'Program' }).innerText();
const alerts = () => page.getByRole('alert').innerText();
const count = (event, where = page) => rowsOf(where, event).count();
const lanes = async () =>
  (await textsOf(page.getByRole('list', { name: 'Events' }).getByRole('listitem'))).join('\n');

test('express is traced live, its own events first, and the trace outlasts it', async () => {
  const editor = fakeCommand('editor');
  const live = await run(['--no-open', '--', 'node', 'src/server.js'], {
    cwd: appPath('express'),
    env: { PORT: '0', LAUNCH_EDITOR: editor.path },
  });
  await page.goto(live.url);
  await expect.poll(programBar).toMatch(/node src\/server\.js\s+is running/);
  const client = connect(await live.stdout.find(/http:\S+\//));
  await visitShop(client);
  client.close();

  await expect.poll(() => count('order:placed')).toBe(1);
  await expect.poll(lanes).not.toMatch(/prefinish|removeListener/);
  const libraries = page.getByRole('checkbox', { name: /librar/i });
  await libraries.check();
  await page.getByPlaceholder('Filter').fill('event:prefinish');
  await expect.poll(lanes).toContain('prefinish');
  await libraries.uncheck();
  await expect.poll(() => count('prefinish')).toBe(0);
  await page.getByPlaceholder('Filter').fill('event:order');

  const { details } = await detailsOf(page, 'order:placed');
  expect(await details.innerText()).toContain("this.emit('order:placed'");
  const site = details.getByRole('button', { name: /order-book\.js:15/ }).first();
  await site.click();
  await expect.poll(editor.given).toContain(appPath('express', 'src', 'order-book.js'));

  live.child.kill('SIGTERM');
  expect(await live.exit).toBe(0);
  await expect.poll(programBar).toContain('exited with code 0');
  expect(await button('Record').count()).toBe(0);
  await site.click();
  await expect.poll(alerts).toContain('it has ended with the program');
  const { trace } = await downloadTrace(page);
  expect(trace.publishes.filter(({ event }) => event === 'order:placed')).toHaveLength(1);

  await button('More export options').click();
  const { bytes } = await downloadFrom(page.getByRole('menuitem', { name: 'HTML with the viewer' }));
  expect(bytes.includes(new URL(live.url).searchParams.get('token'))).toBe(false);
  await page.goto(pathToFileURL(write('export.html', bytes)).href);
  await page.getByPlaceholder('Filter').fill('event:order');
  await expect.poll(() => count('order:placed')).toBe(1);
});

test("a NestJS app's handlers are shown by their names, and an editor's failure is said", async () => {
  const live = await run(['--no-open', '--', 'node', 'src/untouched.js'], { cwd: appPath('nest') });
  await page.goto(live.url);
  live.child.stdin.write('first\n');
  const { details } = await detailsOf(page, 'order.placed');
  await expect.poll(() => details.innerText()).toMatch(/Billing\.charge/);
  expect(await details.innerText()).toMatch(/confirm/);
  await details
    .getByRole('button', { name: /untouched\.js:\d+/ })
    .first()
    .click();
  await expect.poll(alerts).toMatch(/Could not open .*untouched\.js.*the editor failed/);
  live.child.stdin.end();
  expect(await live.exit).toBe(0);
  expect(live.stdout.text()).toBe('');
});

test('a program that ends before its browser has loaded is still shown, through its source map', async () => {
  const source = write('short.ts', `${BUS}bus.emit('done', 1 as number);\nprocess.exit(3);`);
  buildSync({ entryPoints: [source], outfile: join(folder, 'out/short.mjs'), sourcemap: true, minify: true });
  const opener = fakeCommand('browser');
  const live = await run(['--', 'node', 'out/short.mjs'], { env: { BROWSER: opener.path } });
  await live.stderr.find(/waiting for the viewer/i);
  await expect.poll(opener.given).toBe(live.url);
  await page.goto(live.url);
  expect(await live.exit).toBe(3);
  await expect.poll(programBar).toContain('exited with code 3');
  const text = await (await detailsOf(page, 'done')).details.innerText();
  expect(text).toContain('short.ts:3');
  expect(text).toContain('1 as number');
});

test('with no browser to open, the command ends with the program and says that nobody watched', async () => {
  const live = await run(['--', 'node', '-e', 'process.exit(4)'], { env: { BROWSER: join(folder, 'none') } });
  expect(await live.exit).toBe(4);
  expect(live.stderr.text()).toContain('no viewer was opened');
  expect(live.stderr.text()).not.toMatch(/waiting/i);
});

test('the trace is kept across a --watch restart, each run with the source that it ran', async () => {
  const version = (name) => write('watched.mjs', `${BUS}bus.emit('${name}');\nconsole.log('${name}');`);
  version('first-run');
  const live = await run(['--no-open', '--', 'node', '--watch', 'watched.mjs']);
  await page.goto(live.url);
  await detailsOf(page, 'first-run');
  await live.stdout.find(/Completed running/);
  version('second-run');
  await expect.poll(() => count('second-run')).toBeGreaterThan(0);
  await page.reload();
  for (const name of ['first-run', 'second-run'])
    expect(await (await detailsOf(page, name)).details.innerText()).toContain(`bus.emit('${name}')`);
  expect(await programBar()).toContain('is running');
});

test('pause, clear and mute work, and a viewer that lost its connection catches up', async () => {
  const live = await run(['--no-open', '--', 'node', 'echo.mjs']);
  const say = (line) => live.child.stdin.write(`${line}\n`);
  const sockets = new Set();
  const relay = createServer((socket) => {
    const onward = connectSocket(Number(new URL(live.url).port), '127.0.0.1');
    for (const each of [socket, onward]) sockets.add(each.on('error', () => {}));
    socket.pipe(onward).pipe(socket);
  });
  const cut = () => sockets.forEach((socket) => socket.destroy());
  onTestFinished(() => void (cut(), relay.close()));
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  await page.goto(live.url.replace(/:\d+/, `:${relay.address().port}`));
  await page.getByPlaceholder('Filter').fill('event:said');

  say('said-before');
  await expect.poll(() => count('said-before')).toBe(1);
  cut();
  say('said-meanwhile');
  await expect.poll(() => count('said-meanwhile')).toBe(1);
  expect(await count('said-before')).toBe(1);

  await rowsOf(page, 'said-before').click({ button: 'right' });
  expect(await page.getByRole('menu').innerText()).not.toMatch(/page|Pause on/);
  await page.getByRole('menuitem', { name: 'Mute said-before in the program' }).click();
  // The program takes a moment to hear of it.
  const publishMuted = async () => {
    await button('Clear').click();
    await expect.poll(() => count('said')).toBe(0);
    say('said-before\nsaid-after');
    await rowsOf(page, 'said-after').waitFor();
    return count('said-before');
  };
  await expect.poll(publishMuted).toBe(0);

  await button('Record').click();
  say('said-unheard');
  await expect.poll(() => page.getByRole('status').last().innerText()).toContain('missed while paused');
  expect(await count('said-unheard')).toBe(0);

  const second = await browser.context.newPage();
  onTestFinished(() => second.close());
  await second.goto(live.url);
  await second.getByPlaceholder('Filter').fill('event:said');
  await expect.poll(() => count('said-meanwhile', second)).toBe(1);
});

/** Resolves to the status. Unlike `fetch`, it sends the path and the headers as they are given. */
async function ask(url, path, { method = 'GET', headers, body } = {}) {
  const { port } = new URL(url);
  const asking = request({ host: '127.0.0.1', port, path, method, headers, agent: false }).end(body);
  const [response] = await once(asking, 'response');
  response.destroy();
  return response.statusCode;
}

test('each route refuses a wrong token, host or origin, and none serves a file', async () => {
  const { url } = await run(['--no-open', '--', 'node', 'echo.mjs']);
  const { search, port } = new URL(url);
  const wrongToken = search.replace(/.$/, 'x');
  for (const [route, method, body, served] of [
    ['/', 'GET', undefined, 200],
    ['/feed', 'GET', undefined, 200],
    ['/command', 'POST', '{"type":"mute","muted":[]}', 200],
    ['/editor', 'POST', join(folder, 'echo.mjs'), 404],
  ]) {
    const status = (query, headers) => ask(url, `${route}${query}&viewer=a`, { method, body, headers });
    expect(await status(search, { origin: `http://127.0.0.1:${port}` }), route).toBe(served);
    for (const query of ['?', '?token=', wrongToken, `${search}0`])
      expect(await status(query), route).toBe(403);
    for (const host of [`example.test:${port}`, `127.0.0.1.example.test:${port}`])
      expect(await status(search, { host }), route).toBe(403);
    for (const origin of ['http://example.test', 'http://127.0.0.1:1', 'null'])
      expect(await status(search, { origin }), route).toBe(403);
  }
  for (const path of ['/echo.mjs', '/../echo.mjs', '/%2e%2e/echo.mjs', join(folder, 'echo.mjs')])
    expect(await ask(url, path + search), path).toBe(404);
  expect(await ask(url, `/editor${search}`)).toBe(405);
  const post = (body) => ask(url, `/command${search}&viewer=a`, { method: 'POST', body });
  expect(await post('{"type":"stop"}')).toBe(400);
  expect(await post('{')).toBe(400);
  expect(await post(' '.repeat(1_000_001))).toBe(413);
  expect((await fetch(url)).headers.get('referrer-policy')).toBe('no-referrer');
  // Linux answers on all of 127/8, so a server that listened on every address would take this.
  const elsewhere = connectSocket(Number(port), '127.0.0.2').setTimeout(1000, () =>
    elsewhere.destroy(new Error('no answer')),
  );
  await expect(once(elsewhere, 'connect')).rejects.toThrow(/ECONNREFUSED|EADDRNOTAVAIL|no answer/);
});

test("neither a payload nor an error's stack gets a private file into the feed", async () => {
  const secret = write('.env', 'KEY=correct-horse');
  symlinkSync(secret, join(folder, 'link.js'));
  write(
    'naming.mjs',
    `${BUS}bus.on('job', ({ stack }) => { throw Object.assign(new Error('failed'), { stack }); });
const stack = ${JSON.stringify(`    at a (${secret}:1:1)\n    at b (${folder}/link.js:1:1)`)};
try { bus.emit('job', { stack }); } catch {}
process.stdin.resume();`,
  );
  const live = await run(['--no-open', '--', 'node', 'naming.mjs']);
  const { body } = await fetch(`${live.url.replace('/?', '/feed?')}&viewer=a`);
  live.child.stdin.end();
  let feed = '';
  for await (const text of body.pipeThrough(new TextDecoderStream())) {
    feed += text;
    if (feed.includes('"type":"ended"')) break;
  }
  expect(feed.match(/it is not a script or a source map/g)).toHaveLength(2);
  expect(feed).not.toContain('correct-horse');
});

test('a busy port is refused before the program starts', async () => {
  const busy = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void busy.close());
  await once(busy, 'listening');
  const { port } = busy.address();
  const result = await runCli(['run', '--no-open', '--port', `${port}`, '--', 'node', '-p', '"started"']);
  expect(result).toEqual({
    code: 2,
    stdout: '',
    stderr: `pubscope: cannot listen on port ${port}: it is in use\n`,
  });
});
