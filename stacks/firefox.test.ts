import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { findInSource, fixturePath, serveBuild, serveDev, serveStatic } from '../e2e/harness/index.mjs';
import { openFirefox } from '../scripts/firefox/open-toolbox.mjs';
import { appPath } from './harness/prepare-run.mjs';
import { serveApp } from './harness/serve-app.mjs';

const ROW = '[aria-label=Publishes] [role=row][aria-selected]';
const PASSWORD = 'correct-horse-7731';

let firefox, toolbox;

beforeAll(async () => {
  firefox = await openFirefox();
  toolbox = await firefox.openToolbox();
  await toolbox.showPanel();
});

afterAll(() => firefox?.close());

const textOf = async (selector, { texts } = toolbox) => (await texts(selector)).join('\n');
const shows = (selector, text) => expect.poll(() => textOf(selector)).toMatch(text);
const inPage = (code) => firefox.evaluate(code);
const cachePages = (count) =>
  firefox.chrome(
    (most) => Services.prefs.setIntPref('browser.sessionhistory.max_total_viewers', most),
    count,
  );
const togglePreserveLog = () => toolbox.click('label', 'Preserve log');

async function visit(serving, query = '') {
  const server = await serving;
  onTestFinished(() => server.close());
  await firefox.goto(server.url + query);
  return server;
}

async function exportTrace(from = toolbox) {
  await from.click('[aria-label="Export trace"]');
  return vi.waitFor(
    () => {
      const names = readdirSync(firefox.downloads);
      expect(names).toEqual([expect.stringMatching(/\.json$/)]);
      const path = join(firefox.downloads, names[0]);
      const trace = JSON.parse(readFileSync(path, 'utf8'));
      rmSync(path);
      return trace;
    },
    { timeout: 30_000 },
  );
}

async function payloadsOnceThereAre(count, from = toolbox) {
  await expect.poll(() => textOf('[role=status]', from)).toMatch(new RegExp(`^${count} publishes 0 dropped`));
  return (await exportTrace(from)).publishes.map(({ payload }) => payload);
}

describe.each([
  ['under the dev server', serveDev],
  ['as a minified build', serveBuild],
])('the demo %s', (_, serve) => {
  const { line } = findInSource(fixturePath('demo/src/add-fund-presenter.ts'), '.publish(order)', 'publish');
  const position = `add-fund-presenter.ts:${line}`;
  let server;

  beforeAll(async () => {
    server = await serve('demo');
    await firefox.goto(`${server.url}?paused`);
    await inPage(`document.querySelector('[name=password]').value = '${PASSWORD}'`);
    await firefox.click('#login button');
    await firefox.click('#add-fund button');
  });

  afterAll(() => server?.close());

  test('lists live traffic with original names and lines, and times to the millisecond', async () => {
    await expect
      .poll(() => toolbox.texts(ROW))
      .toEqual(
        [
          'LoginRequestedEvent LoginPresenter.signIn',
          'SignedInEvent Accounts.authenticate',
          `FundAddedEvent AddFundPresenter.addFund ${position}`,
          'HoldingChangedEvent Portfolio.onFundAdded',
          'TotalChangedEvent Portfolio.revalue',
          'RiskAssessedEvent RiskCheck.assess',
          'OrderConfirmedEvent Broker.placeOrder',
        ].map((cells) => expect.stringContaining(cells)),
      );
    for (const row of await toolbox.texts(ROW)) expect(row).toMatch(/ (<1 ms|[1-9]\d* ms|[\d.]+ s)$/);
  });

  test('details name the subscribers, and a site is copied and shown in place of being opened', async () => {
    await toolbox.click(ROW, 'FundAddedEvent');
    await shows(
      '.details [aria-label=Subscribers]',
      /ActivityPresenter.onFundAdded.*filtered.*Portfolio.onFundAdded.*RiskCheck.assess.*Broker.placeOrder/,
    );
    await toolbox.click('.details button.link', position);
    await shows('[role=alert]', `paste ${position}, which is now copied`);
    expect(await textOf('.unopened-source [aria-current]')).toContain('.publish(order)');
    await toolbox.click('[role=alert] [aria-label=Dismiss]');
    await toolbox.click('[aria-label="Close details"]');
  });

  test('the graph is laid out, and the subscribers are listed', async () => {
    await toolbox.click('[role=tab]', 'Graph');
    const graph = () =>
      toolbox.panel(() => Array.from(document.querySelectorAll('svg text'), (each) => each.textContent));
    await expect.poll(graph).toContain('FundAddedEvent');
    await toolbox.click('[role=tab]', 'Subscribers');
    await shows('[role=row]', 'RiskCheck.assess');
    await toolbox.click('[role=tab]', 'Timeline');
  });

  test('an export has no password, and opens again', async () => {
    const trace = await exportTrace();
    const text = JSON.stringify(trace);
    expect(trace.publishes[0].payload.password).toEqual({ $type: 'Redacted', rule: 'key:password' });
    expect(text).not.toContain(PASSWORD);

    await firefox.reload();
    await expect.poll(() => toolbox.texts(ROW)).toEqual([]);
    await toolbox.panel((json) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([json], 'saved.json'));
      const input = document.querySelector('input[type=file]');
      input.files = transfer.files;
      input.dispatchEvent(new Event('change'));
    }, text);
    await shows(ROW, `FundAddedEvent AddFundPresenter.addFund ${position}`);
    await toolbox.click('button', 'Back to the recording');
  });
});

test("the panel follows the toolbox's theme", async () => {
  const theme = () => toolbox.panel(() => document.querySelector('[data-theme]').dataset.theme);
  for (const name of ['dark', 'light']) {
    await firefox.setTheme(name);
    await expect.poll(theme).toBe(name);
  }
});

test('a frame of another origin and a worker are contexts of their own', async () => {
  const server = await visit(serveBuild('contexts'));
  const stranger = await serveStatic(server.folder);
  onTestFinished(() => stranger.close());
  await inPage(`say('top'); startWorker().ask('say', 'working')`);
  await inPage(`addFrame({ src: '${stranger.url}' })`);
  await firefox.evaluate(`say('framed')`, 0);
  await shows('[role=status]', '3 publishes 0 dropped 3 contexts');
  const { publishes, contexts } = await exportTrace();
  const urls = publishes.map(({ event, context }) => [event, contexts.find(({ id }) => id === context).url]);
  expect(Object.fromEntries(urls)).toEqual({
    top: server.url,
    working: expect.stringContaining('worker'),
    framed: stranger.url,
  });
});

test('bpmn-js shows who published a command, and who heard it', async () => {
  await visit(serveApp('bpmn'));
  await expect.poll(() => inPage(`document.querySelector('#status').textContent`)).toBe('Saved');
  await firefox.click('#add-task');
  await vi.waitFor(
    async () => {
      const { publishes, subscriptions, sites } = await exportTrace();
      const created = publishes.find(({ event }) => event === 'commandStack.shape.create.postExecuted');
      expect(sites[created.site]).toMatchObject({ file: expect.stringMatching(/src\/process-editor\.js$/) });
      const { file, line } = sites[created.site];
      const source = readFileSync(appPath('bpmn', 'src', file.split('/').at(-1)), 'utf8');
      expect(source.split('\n')[line - 1]).toMatch(/\.(append|create)\w*\(/);
      const heard = publishes.flatMap(({ deliveries }) => deliveries.map(({ subscription }) => subscription));
      const names = subscriptions.filter(({ id }) => heard.includes(id)).map(({ name }) => name);
      expect(names.join()).toContain('ActivityLog');
    },
    { timeout: 30_000 },
  );
});

test('the field traces a bus, and Trace this site traces a page until it is switched off', async () => {
  await visit(serveStatic(appPath('plain-site')));
  await shows('.site-offer', 'every port');
  async function traceBus(expression) {
    await toolbox.panel((text) => {
      const input = document.querySelector('.bus-field input');
      input.value = text;
      input.dispatchEvent(new Event('input'));
    }, expression);
    await toolbox.click('button', 'Trace bus');
  }
  await traceBus('shop.bus');
  await shows('.site-outcome', 'ReferenceError: shop is not defined');
  await traceBus("app.radio, { methods: { publish: 'announce', subscribe: 'listen' } }");
  await shows('.site-outcome', 'app.radio is traced');
  await inPage(`app.radio.announce('news', 7)`);
  await shows(ROW, 'news');

  await toolbox.click('[aria-label="Add to the trace"]');
  await toolbox.click('[aria-label^="Forget app.radio"]');
  await toolbox.click('button', 'Trace this site');
  await shows('body', 'This site is traced, but nothing was published yet');
  await inPage('play().then(() => {})');
  await expect.poll(async () => JSON.stringify((await exportTrace()).publishes)).toContain('frame:asked');
  const { publishes, sites } = await exportTrace();
  expect(sites[publishes.find(({ event }) => event === 'cart:add').site].file).toContain('shop.js');

  await toolbox.click('button', 'Switch off and reload');
  await expect.poll(() => inPage(`Symbol.for('pubscope.hub') in window`)).toBe(false);
  await toolbox.click('[aria-label="Add to the trace"]');
});

describe('over the life of a tab', () => {
  let server;

  beforeAll(async () => {
    server = await serveBuild('lifetime');
  });

  afterAll(() => server?.close());

  test('nothing is lost or repeated when the event page is suspended', async () => {
    await firefox.goto(`${server.url}?name=c`);
    await payloadsOnceThereAre(2);
    const wasSuspended = await firefox.chrome(async () => {
      const { extension } = WebExtensionPolicy.getByID('@pubscope');
      const before = extension.backgroundContext;
      await extension.terminateBackground({ ignoreDevToolsAttached: true, disableResetIdleForTest: true });
      return before.unloaded;
    });
    expect(wasSuspended).toBe(true);
    await inPage('send(2)');
    expect(await payloadsOnceThereAre(4)).toEqual(['c1', 'c2', 'c3', 'c4']);
    const { subscriptions, contexts } = await exportTrace();
    expect(contexts).toHaveLength(1);
    expect(subscriptions).toEqual([expect.not.objectContaining({ unsubscribedAt: expect.anything() })]);
  });

  test('Pause on this event stops in the Debugger, and the halted page is read', async () => {
    await firefox.goto(`${server.url}?name=d`);
    await payloadsOnceThereAre(2);
    await toolbox.panel(
      (row) =>
        void document.querySelector(row).dispatchEvent(new MouseEvent('contextmenu', { bubbles: true })),
      ROW,
    );
    await toolbox.click('[role=menuitem]', 'Pause on this event');
    await shows('[role=alert]', 'will stop in the debugger');
    // The trap is on its way to the page, so the page publishes until it has come.
    await inPage('window.timer = setInterval(send, 200)');
    await expect.poll(() => firefox.chrome(() => toolboxes[0].threadFront.state)).toBe('paused');
    await toolbox.showPanel();
    await shows('.connection', 'page halted');
    const evaluate = (code) => toolbox.panel((text) => chrome.devtools.inspectedWindow.eval(text), code);
    const [sent] = await evaluate('clearInterval(timer), send(), app.sent');
    // The one that is stopped is not recorded yet.
    await shows('[role=status]', `${sent - 1} publishes`);
    await firefox.chrome(async () => void (await toolboxes[0].threadFront.resume()));
    await shows('.connection', /^connected$/);
  });

  test('a reload starts over, and Preserve log keeps even what a page says as it is left', async () => {
    await firefox.goto(`${server.url}?name=a`);
    await inPage('send()');
    expect(await payloadsOnceThereAre(3)).toEqual(['a1', 'a2', 'a3']);
    await firefox.reload();
    expect(await payloadsOnceThereAre(2)).toEqual(['a1', 'a2']);

    await cachePages(3);
    await togglePreserveLog();
    onTestFinished(togglePreserveLog);
    await inPage(`addEventListener('pagehide', () => send())`);
    await firefox.goto(`${server.url}?name=b`);
    expect(await payloadsOnceThereAre(5)).toEqual(['a1', 'a2', 'a3', 'b1', 'b2']);
    await firefox.back();
    expect(await inPage('app.restored')).toBe(1);
    await inPage('send()');
    expect(await payloadsOnceThereAre(6)).toEqual(['a1', 'a2', 'a3', 'b1', 'b2', 'a4']);
    await firefox.goto(`${server.url}missing`);
    await shows('.connection', 'disconnected');
  });

  test("each tab's panel has its own tab's events only, and the pages left before it was shown", async () => {
    await firefox.goto(`${server.url}?name=e`);
    await togglePreserveLog();
    await inPage(`new BroadcastChannel('both').onmessage = () => send()`);
    await cachePages(0);
    await firefox.newTab();
    await firefox.goto(`${server.url}?name=f`);
    await inPage(
      `document.addEventListener('pubscope:command', ({ detail }) => (app.isRead ||= detail.includes('"ack"')))`,
    );
    const second = await firefox.openToolbox();
    await expect.poll(() => inPage('app.isRead')).toBe(true);
    await firefox.goto(`${server.url}?name=g`);
    await second.showPanel();
    await inPage(`send(); new BroadcastChannel('both').postMessage(null)`);
    expect(await payloadsOnceThereAre(5, second)).toEqual(['f1', 'f2', 'g1', 'g2', 'g3']);
    await firefox.chrome(() => void (gBrowser.selectedTab = gBrowser.tabs[0]));
    expect(await payloadsOnceThereAre(3)).toEqual(['e1', 'e2', 'e3']);
  });
});
