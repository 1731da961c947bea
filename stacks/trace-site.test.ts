import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  builtExtension,
  downloadTrace,
  openDevTools,
  openPanel,
  serveStatic,
} from '../e2e/harness/index.mjs';
import { projectRoot } from '../scripts/setup/project-root.mjs';
import { appPath } from './harness/prepare-run.mjs';

const CSP =
  "default-src 'self'; frame-src http://127.0.0.1:*; require-trusted-types-for 'script'; trusted-types shop";

const TRACED_WORKER = `import { TracedEvent } from './pubscope.js';
new (class Started extends TracedEvent {})().publish();`;

/** The app, and the built library under /pubscope*.js for a page that brings its own. */
const serve = () =>
  serveStatic(appPath('plain-site'), {
    intercept(request, response) {
      response.setHeader('content-security-policy', CSP);
      if (request.url === '/traced-worker.js') {
        response.setHeader('content-type', 'text/javascript');
        response.end(TRACED_WORKER);
        return true;
      }
      if (!/^\/pubscope[\w-]*\.js$/.test(request.url)) return false;
      response.setHeader('content-type', 'text/javascript');
      response.end(readFileSync(join(projectRoot, 'dist', request.url)));
      return true;
    },
  });

let site, stranger, browser, page, panel;
const pageErrors = [];

beforeAll(async () => {
  [site, stranger] = await Promise.all([serve(), serve()]);
  browser = await openPanel(site.url);
  ({ page, panel } = browser);
  page.on('pageerror', (error) => pageErrors.push(error.message));
});

afterAll(() => Promise.all([browser?.close(), site?.close(), stranger?.close()]));

const button = (name) => panel.getByRole('button', { name, exact: true });
const hasTracer = (frame) => frame.evaluate(() => Symbol.for('pubscope.hub') in window);
const granted = () => panel.evaluate(() => chrome.permissions.getAll());
const clickAndReload = (name) => Promise.all([page.waitForEvent('load'), button(name).click()]);
const outcome = () => panel.locator('.site-outcome').innerText();

/** Headless Chromium cannot answer the prompt. It shows none for a host that chrome://extensions has allowed. */
async function allowBeforehand(url) {
  const settings = await browser.context.newPage();
  await settings.goto('chrome://extensions');
  await settings.evaluate(
    ([id, pattern]) => chrome.developerPrivate.addHostPermission(id, pattern),
    [new URL(panel.url()).host, `${url}*`],
  );
  await settings.close();
}

async function traceBus(expression) {
  await panel.getByLabel('Expression for a bus').fill(expression);
  await button('Trace bus').click();
}

async function publishesOnceThereIs(event) {
  let trace;
  await expect
    .poll(async () => {
      ({ trace } = await downloadTrace(panel));
      return trace.publishes.map((publish) => publish.event);
    })
    .toContain(event);
  return trace;
}

test('installing asks for nothing but the content script', () => {
  const manifest = JSON.parse(readFileSync(join(builtExtension, 'manifest.json'), 'utf8'));
  for (const key of ['permissions', 'host_permissions', 'background', 'web_accessible_resources']) {
    expect(manifest).not.toHaveProperty(key);
  }
  expect(manifest.optional_permissions).toEqual(['scripting']);
  expect(manifest.content_scripts).toEqual([expect.not.objectContaining({ world: 'MAIN' })]);
});

test('the field says what is wrong with an expression, as text', async () => {
  const messages = {
    '': 'Give an expression for a bus',
    'app.': 'SyntaxError',
    'shop.bus': 'shop.bus is not traced. ReferenceError: shop is not defined',
    'app.buss': 'It is undefined',
    '"<b>bus</b>"': '"<b>bus</b>" is not traced. It is a string',
    app: 'try app.bus.',
    'app.settings': 'This emitter is not recognised',
    'Object.freeze(new EventTarget())': 'frozen or sealed',
    'app.bus, { nmae: 1 }': 'nmae',
    'app.radio': "enter: app.radio, { methods: { publish: 'announce', subscribe: 'listen' } }",
  };
  for (const [expression, message] of Object.entries(messages)) {
    await traceBus(expression);
    await expect.poll(outcome).toContain(message);
  }
  expect(await hasTracer(page)).toBe(false);
});

test('the field traces a bus in the running page with no permission, and again after a reload', async () => {
  const before = await granted();
  expect(await page.evaluate(() => window.inlineScriptRan)).toBeUndefined();
  await traceBus("app.radio, { methods: { publish: 'announce', subscribe: 'listen' } }");
  await expect.poll(outcome).toContain('app.radio is traced');
  await page.evaluate(() => {
    app.radio.listen('news', function read() {});
    app.radio.announce('news', 7);
  });
  const trace = await publishesOnceThereIs('news');
  expect(trace.publishes).toMatchObject([{ payload: 7, deliveries: [{ outcome: 'ok' }] }]);
  expect(trace.buses).toMatchObject([{ name: 'app.radio' }]);
  expect(await granted()).toEqual(before);

  await button('Add to the trace').click();
  await page.reload();
  await expect.poll(() => hasTracer(page)).toBe(true);
  await page.evaluate(() => app.radio.announce('weather'));
  await publishesOnceThereIs('weather');

  await panel.getByRole('button', { name: 'Forget app.radio' }).click();
  await button('Add to the trace').click();
  await page.reload();
});

test('a traced site shows its events and messages in all its frames, and behaves as before', async () => {
  const untraced = await page.evaluate(() => play());
  await allowBeforehand(site.url);
  await clickAndReload('Trace this site');
  await panel.getByText('This site is traced, but nothing was published yet').waitFor();
  expect(await page.evaluate(() => play())).toEqual(untraced);
  expect(untraced).toContainEqual({ answer: 1, from: 'same', isFromFrame: true });

  await page.mouse.click(5, 5);
  await page.evaluate(() => dispatchEvent(new CustomEvent('done')));
  await publishesOnceThereIs('done');
  await expect.poll(async () => (await downloadTrace(panel)).trace.publishes.length).toBe(20);
  const { trace, text } = await downloadTrace(panel);
  const find = (list, id) => list.find((each) => each.id === id);
  const lineOf = ({ site: at }) => {
    const { file, line } = trace.sites[at];
    return readFileSync(appPath('plain-site', file.split('/').at(-1)), 'utf8').split('\n')[line - 1];
  };
  const of = (event) => trace.publishes.filter((publish) => publish.event === event);

  expect(
    of('postMessage').map((sent) => [find(trace.buses, sent.bus).name, sent.payload, lineOf(sent)]),
  ).toEqual([
    ['Window', { question: 1 }, expect.stringContaining('frame.postMessage({ question: 1 }')],
    ['Window', { answer: 1, from: 'same' }, expect.stringContaining('source.postMessage(')],
    ['Window', { question: 2 }, expect.stringContaining('frame.postMessage.call(')],
    ['Window', { answer: 2, from: 'inline' }, expect.stringContaining('source.postMessage(')],
    ['BroadcastChannel', { signedIn: true }, expect.stringContaining('tabs.postMessage(')],
    [
      'MessagePort',
      { bytes: expect.objectContaining({ size: 4 }) },
      expect.stringContaining('port1.postMessage('),
    ],
    ['Worker', 'job', expect.stringContaining('worker.postMessage(')],
    ['Window', expect.anything(), expect.stringContaining('postMessage(() => {}')],
  ]);
  expect(of('postMessage').filter((sent) => sent.stack[0] !== sent.site)).toEqual([]);
  const receivers = of('message').map(({ deliveries }) =>
    deliveries.map(({ subscription }) => find(trace.subscriptions, subscription).name),
  );
  expect(receivers.map((names) => names.length)).toEqual([1, 1, 1, 1, 1, 1, 1]);
  expect(receivers.flat()).toEqual(expect.arrayContaining(['answer', 'syncTab']));
  const urlsOf = (event) => of(event).map(({ context }) => find(trace.contexts, context).url);
  expect(urlsOf('cart:add')).toEqual([site.url]);
  expect(urlsOf('frame:asked')).toEqual([`${site.url}frame.html`, 'about:srcdoc']);
  expect(urlsOf('blank:ready')).toEqual(['about:blank']);
  expect(text).not.toContain('hunter2');
  expect(pageErrors).toEqual([]);
});

test('another port is another origin, which stays untouched as a frame and as a page', async () => {
  await page.goto(stranger.url);
  await button('Trace this site').waitFor();
  expect(await Promise.all(page.frames().map(hasTracer))).toEqual([false, false, false, false]);

  await page.goto(site.url);
  const answer = await page.evaluate((url) => askStranger(url), `${stranger.url}frame.html`);
  expect(answer).toEqual({ answer: 3, from: 'stranger', isFromFrame: true });
  expect(await hasTracer(page.frame('stranger'))).toBe(false);
  const { publishes } = await publishesOnceThereIs('message');
  expect(publishes).toMatchObject([{ payload: { fields: { data: { from: 'stranger' } } } }]);
});

test('a page with its own Pubscope records nothing twice', async () => {
  await page.goto(site.url);
  await page.evaluate(`import('/pubscope.js').then(({ traceEmitter, traceWorker, TracedEvent }) => {
    traceEmitter(EventTarget.prototype);
    traceWorker(new Worker(scripts.createScriptURL('traced-worker.js'), { type: 'module' }));
    app.saved = new (class Saved extends TracedEvent {})();
  })`);
  await traceBus('app.saved');
  await expect.poll(outcome).toContain('app.saved is traced');
  await page.evaluate(() => {
    app.saved.publish();
    app.bus.addEventListener('ping', () => {});
    app.bus.dispatchEvent(new CustomEvent('ping'));
  });
  await publishesOnceThereIs('Saved');
  await publishesOnceThereIs('Started');
  const { publishes } = await publishesOnceThereIs('ping');
  expect(publishes.map(({ event, deliveries }) => `${event} ${deliveries.length}`).sort()).toEqual([
    'Saved 0',
    'Started 0',
    'ping 1',
  ]);
  await panel.getByText('This page has its own Pubscope').waitFor();
});

test('opening DevTools brings back the scripts that an update of the extension drops', async () => {
  await panel.evaluate(() => chrome.scripting.unregisterContentScripts());
  await browser.devtools.close();
  await page.reload();
  expect(await hasTracer(page)).toBe(false);
  ({ panel } = await openDevTools(page));
  await panel.getByText('Reload the page to trace it').waitFor();
  await page.reload();
  expect(await hasTracer(page)).toBe(true);
});

test('switching off ends the tracing, and gives the permission back with the last site', async () => {
  await allowBeforehand(stranger.url);
  await page.goto(stranger.url);
  await clickAndReload('Trace this site');
  await clickAndReload('Switch off and reload');
  expect(await hasTracer(page)).toBe(false);

  await page.goto(site.url);
  expect(await hasTracer(page)).toBe(true);
  await panel.getByText(`Tracing ${new URL(site.url).origin}`).waitFor();
  await clickAndReload('Switch off and reload');
  expect(await Promise.all(page.frames().map(hasTracer))).toEqual([false, false, false, false]);
  const { origins, permissions } = await granted();
  expect(origins.filter((origin) => origin.includes('127.0.0.1'))).toEqual([]);
  expect(permissions).not.toContain('scripting');
  await button('Trace this site').waitFor();
});

test("on a page of the browser's own it is not offered, and the panel says why", async () => {
  await page.goto('chrome://version');
  await panel.getByText('the browser keeps extensions out of it').waitFor();
  expect(await button('Trace this site').count()).toBe(0);
});
