import { readFile } from 'node:fs/promises';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { downloadTrace, openDevTools, openPanel, poll, serveBuild } from './harness/index.mjs';
import { rowsOf, textsOf } from './harness/read-panel.mjs';

let server, browser, page, panel;

/** Serves the fixture under a second name, and the built library a second time. */
async function intercept(request, response) {
  if (request.url === '/widget.html') request.url = '/';
  const file = /^\/copy\/([\w-]+\.js)$/.exec(request.url)?.[1];
  if (!file) return false;
  const body = await readFile(new URL(`../dist/${file}`, import.meta.url));
  response.writeHead(200, { 'content-type': 'text/javascript' }).end(body);
  return true;
}

const status = async (of = panel) => (await textsOf(of.getByRole('status')))[0];
const shows = (count, of = panel) => expect.poll(() => rowsOf(of).count(), { timeout: 20_000 }).toBe(count);
const inPanel = async (of = panel) => (await downloadTrace(of)).trace;
const exported = () => page.evaluate('exportTrace()');
const contextOf = (trace, event) =>
  trace.contexts.find(({ id }) => id === trace.publishes.find((each) => each.event === event).context);
const eventsOf = (trace) => trace.publishes.map(({ event }) => event);
const filter = (text) => panel.getByRole('textbox', { name: 'Filter', exact: true }).fill(text);

/** Two frames with one URL, one of another origin, and a `srcdoc`. */
async function addFrames() {
  const foreign = `${server.url.replace('127.0.0.1', 'localhost')}widget.html`;
  await page.evaluate(`(async () => {
    for (const name of ['first', 'second']) await addFrame({ name, src: '/widget.html' });
    await addFrame({ name: 'foreign', src: ${JSON.stringify(foreign)} });
    await addFrame({ name: 'inline', srcdoc: document.querySelector('script').outerHTML });
  })()`);
  const names = ['first', 'second', 'foreign', 'inline'];
  const frameOf = async (name) => (await page.locator(`iframe[name=${name}]`).elementHandle()).contentFrame();
  return Promise.all(names.map(async (name) => [name, await frameOf(name)]));
}

beforeAll(async () => {
  server = await serveBuild('contexts', { intercept });
  browser = await openPanel(server.url);
  ({ page, panel } = browser);
});

beforeEach(async () => {
  await filter('');
  await page.goto(server.url);
  await poll('an empty trace', async () => (await status()).startsWith('0 publishes 0 dropped 0 contexts'));
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

test('frames and a worker share one timeline, with aligned clocks, labels and a filter', async () => {
  const frames = await addFrames();
  await page.evaluate(`window.worker = startWorker()`);
  const sayIn = (frame, name) => frame.evaluate(`timed(() => say('${name}'))`);
  const spans = [await sayIn(page, 'top')];
  for (const [name, frame] of frames) spans.push(await sayIn(frame, name));
  spans.push(await page.evaluate(`worker.ask('sayTimed', 'job')`), await sayIn(page, 'end'));
  await shows(7);

  const trace = await inPanel();
  const order = ['top', 'first', 'second', 'foreign', 'inline', 'job', 'end'];
  const publishes = order.map((name) => trace.publishes.find(({ event }) => event === name));
  // Each context has a time origin of its own. The file rounds to a microsecond.
  for (const [index, { event, time }] of publishes.entries()) {
    expect(time, event).toBeGreaterThan(spans[index][0] - 0.002);
    expect(time, event).toBeLessThan(spans[index][1] + 0.002);
  }
  expect(order.map((name) => contextOf(trace, name).kind).join(' ')).toBe(
    'page frame frame frame frame worker page',
  );
  expect(trace.contexts).toHaveLength(6);
  expect(contextOf(trace, 'foreign').url).toContain('//localhost:');
  expect(trace.sites[publishes[5].site]).toMatchObject({
    name: 'say',
    file: expect.stringMatching(/\bworker\.js$/),
    mapped: true,
  });

  const rows = (await textsOf(rowsOf(panel))).join('\n');
  for (const label of ['widget.html (2)', 'widget.html (3)', 'srcdoc'])
    expect(rows).toContain(`frame ${label}`);
  for (const [term, event] of [
    ['context:worker', 'job'],
    ['context:localhost', 'foreign'],
    ['context:srcdoc', 'inline'],
  ]) {
    await filter(term);
    await expect.poll(() => textsOf(rowsOf(panel))).toEqual([expect.stringContaining(event)]);
  }
  expect(eventsOf(await exported()).sort()).toEqual(order.filter((name) => name !== 'foreign').sort());
});

test('mountPanel sees workers and same-origin frames, earlier and later ones', async () => {
  await page.evaluate(
    `addFrame({ src: '/widget.html' }).then(() => frames[0].say('earlier')).then(mountPanel)`,
  );
  for (const [name, frame] of await addFrames()) await frame.evaluate(`say('${name}')`);
  await page.evaluate(`startWorker().ask('say', 'job')`);
  await shows(5, page);
  expect(eventsOf(await inPanel(page)).sort()).toEqual(['earlier', 'first', 'inline', 'job', 'second']);
});

test("the app's message handlers see only the app's messages, on both sides", async () => {
  const { seen, heard } = await page.evaluate(`(async () => {
    const worker = startWorker();
    if (pubscope.traceWorker(worker) !== worker) throw new Error('another object');
    await worker.ask('say', 'job');
    await exportTrace();
    return { seen: await worker.ask('seen'), heard: worker.heard.length };
  })()`);
  expect(seen).toEqual([['say', 'job'], ['seen']]);
  expect(heard).toBe(2);
  await shows(1);
  await expect(page.evaluate('pubscope.traceWorker(window)')).rejects.toThrow('needs a dedicated web worker');
});

test('a worker inside a worker reports, even after both have ended', async () => {
  await page.evaluate(`(window.worker = startWorker()).ask('nested', 'deep')`);
  await shows(1);
  expect(contextOf(await exported(), 'deep').url).toContain('?inner');
  await page.evaluate('worker.terminate()');
  expect(contextOf(await exported(), 'deep').note).toContain('has ended');
});

test('a worker that ends right after its one job keeps its records, and its subscriptions end', async () => {
  await page.evaluate(`(async () => {
    const worker = startWorker();
    await worker.ask('subscribe', 'terminated');
    await worker.ask('say', 'terminated');
    worker.terminate();
    await startWorker().ask('quit', 'closed');
  })()`);
  await shows(2);
  const ended = (read) =>
    poll('both ends', async () => {
      const trace = await read();
      return trace.contexts.every(({ note }) => note?.includes('has ended')) && trace;
    });
  for (const trace of [await ended(exported), await ended(inPanel)]) {
    expect(eventsOf(trace)).toEqual(['terminated', 'closed']);
    expect(trace.subscriptions).toMatchObject([{ unsubscribedAt: expect.any(Number) }]);
    expect(trace.dropped).toBe(0);
  }
});

test('an export says which workers did not answer, and keeps what they had sent', async () => {
  const trace = await page.evaluate(`(async () => {
    pubscope.traceWorker(new Worker(URL.createObjectURL(new Blob([''], { type: 'text/javascript' }))));
    const worker = startWorker();
    await worker.ask('hang', 'last words');
    return exportTrace().finally(() => worker.terminate());
  })()`);
  expect(contextOf(trace, 'last words').note).toContain('busy or paused');
  expect(trace.contexts.filter(({ note }) => note.includes('does not import pubscope'))).toHaveLength(1);
});

test('two copies of the library both report, as one context', async () => {
  await page.evaluate(`(async () => {
    say('bundled');
    const copy = await import('/copy/pubscope.js');
    if (copy.traceEmitter === pubscope.traceEmitter) throw new Error('one copy');
    copy.traceEmitter({ on() {}, emit() {} }).emit('copied');
  })()`);
  await shows(2);
  for (const trace of [await inPanel(), await exported()]) {
    expect(eventsOf(trace)).toEqual(['bundled', 'copied']);
    expect(trace.contexts).toHaveLength(1);
  }
});

test("two tabs never see each other's traffic, and a late panel gets an ended worker's", async () => {
  const other = await browser.context.newPage();
  await other.goto(server.url);
  await other.evaluate(
    `(window.worker = startWorker()).ask('say', 'theirs 1').then(() => worker.terminate())`,
  );
  const devtools = await openDevTools(other);
  await page.evaluate(`say('ours 1')`);
  await other.evaluate(`say('theirs 2')`);
  await rowsOf(devtools.panel, 'theirs 2').waitFor();
  await page.evaluate(`say('ours 2')`);
  await rowsOf(panel, 'ours 2').waitFor();
  await other.evaluate(`say('theirs 3')`);
  await rowsOf(devtools.panel, 'theirs 3').waitFor();
  expect(eventsOf(await inPanel(devtools.panel))).toEqual(['theirs 1', 'theirs 2', 'theirs 3']);
  expect(await status()).toMatch(/^2 publishes 0 dropped 1 context /);
});
