import { existsSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { judge, playProgram } from '../plugin/rewrites/awaits/testing/play-program.ts';
import { rewritten, variants } from '../plugin/rewrites/awaits/testing/random-program.ts';
import type { Trace } from '../trace/format.ts';
import { openLibrary } from './harness/open-library.mjs';
import { installed, scratchProject } from './harness/scratch-project.mjs';

/** By the payload of each publish, that of its cause. */
function causes({ publishes }: Trace) {
  const payloads = new Map(
    publishes.flatMap(({ deliveries, payload }) => deliveries.map(({ id }) => [id, payload])),
  );
  return Object.fromEntries(publishes.map(({ payload, cause }) => [payload, payloads.get(cause!) ?? null]));
}

const EVENTS = `
  class Note extends pubscope.TracedEvent {}
  const note = (text) => new Note().publish(text);
  const start = (text, work) => { const event = new Note(); event.subscribe(work); event.publish(text); };`;

describe('in Chromium', () => {
  let browser: Awaited<ReturnType<typeof openLibrary>>;
  beforeAll(async () => {
    browser = await openLibrary();
  });
  afterAll(() => browser.close());

  test('random programs keep their order, and get the right cause or none', async () => {
    const [untraced, traced] = [await browser.newPage(), await browser.newPage()];
    await traced.evaluate('pubscope.setUp({ thin: false, stackDepth: 0 })');
    const play = async (page: typeof traced, code: string) => {
      const { lines, trace } = await page.evaluate<{ lines: string[]; trace: string }>(`(async () => {
        pubscope.clearTrace();
        const lines = await (${playProgram})(${JSON.stringify(code)}, pubscope.TracedEvent);
        return { lines, trace: JSON.stringify(await pubscope.exportTrace()) };
      })()`);
      return { lines, ...judge(JSON.parse(trace)) };
    };
    let right = 0;
    for (let seed = 1000; seed < 1040; seed++) {
      const { plain, whole, part } = variants(seed, { hasUsing: true });
      const { lines } = await play(untraced, plain);
      const ofWhole = await play(traced, whole);
      expect(ofWhole, `seed ${seed}`).toMatchObject({ lines, wrong: 0, missing: 0 });
      expect(await play(traced, part), `seed ${seed}`).toMatchObject({ lines, wrong: 0 });
      right += ofWhole.right;
    }
    expect(right).toBeGreaterThan(400);
  });

  test('a click is followed through an await, a frame and an idle callback, and errors stay as they were', async () => {
    const page = await browser.newPage();
    await page.evaluate(
      rewritten(`pubscope.setUp(); ${EVENTS}
      window.faults = [];
      addEventListener('unhandledrejection', ({ reason }) => faults.push(reason));
      addEventListener('error', ({ error }) => faults.push(error));
      document.querySelector('button').onclick = async () => {
        await fetch('/');
        note('fetched');
        requestAnimationFrame(() => start('frame', () => requestIdleCallback(() => {
          note('idle');
          const bound = new Note();
          setTimeout(bound.publish.bind(bound, 'bound'));
          setTimeout('faults.push("text")');
          setTimeout(() => { throw 'thrown'; });
        }, { timeout: 50 })));
        throw 'rejected';
      }; 0`),
    );
    await page.click('button');
    await expect.poll(() => page.evaluate('faults.toSorted()')).toEqual(['rejected', 'text', 'thrown']);
    const trace = await page.evaluate<Trace>('pubscope.exportTrace()');
    expect(causes(trace)).toEqual({ fetched: null, frame: null, idle: 'frame', bound: 'frame' });
    expect(trace.publishes.map(({ interaction }) => interaction)).toEqual(
      Array(4).fill(trace.interactions![0]!.id),
    );
    const files = trace.publishes.map(({ site }) => trace.sites[site!]?.file);
    expect(files.join()).not.toContain('pubscope');
  });

  test("a module's top-level awaits take no cause from the delivery that they wait for", async () => {
    const page = await browser.newPage();
    const content = rewritten(`pubscope.setUp(); ${EVENTS}
      await new Promise((resolve) => start('load', async () => { await 0; note('loaded'); resolve(); }));
      note('after');
      for await (const text of ['each']) note(text);
      window.hasEnded = true;`);
    await page.addScriptTag({ content, type: 'module' });
    await page.waitForFunction('window.hasEnded');
    const trace = await page.evaluate<Trace>('pubscope.exportTrace()');
    expect(causes(trace)).toEqual({ load: null, loaded: 'load', after: null, each: null });
  });

  test("under zone.js, a timer and a promise's callback have their cause, and the export ends", async () => {
    const page = await browser.newPage();
    await page.addScriptTag({ path: installed('zone.js/bundles/zone.umd.js') });
    await page.evaluate(`pubscope.setUp(); ${EVENTS}
      new Promise((resolve) => start('first', () => setTimeout(() => {
        start('timer', () => void Promise.resolve().then(() => resolve(note('then'))));
      }))).then(() => (window.hasEnded = true)); 0`);
    await page.waitForFunction('window.hasEnded');
    const trace = await page.evaluate<Trace>('pubscope.exportTrace()');
    expect(causes(trace)).toEqual({ first: null, timer: 'first', then: 'timer' });
  });
});

const SERVER = `
  const pubscope = require('pubscope'), { exportTrace } = require('pubscope/export');
  const http = require('node:http'), { once } = require('node:events');
  pubscope.configure({ followAsync: true }); ${EVENTS}
  async function play() {
    const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
    const server = http.createServer(async ({ url }, response) => { await 0; note('served ' + url); response.end(); });
    start('boot', () => void server.listen(0, '127.0.0.1'));
    await once(server, 'listening');
    note('up');
    const ask = (path) => new Promise((resolve) => start(path, async () => {
      const [response] = await once(http.get({ host: '127.0.0.1', port: server.address().port, path, agent }), 'response');
      await once(response.resume(), 'end');
      setTimeout(() => resolve(note('got ' + path)));
    }));
    await Promise.all([ask('/a'), ask('/b')]);
    server.close().closeAllConnections();
    require('node:fs').writeFileSync('trace.json', JSON.stringify(await exportTrace()));
  }`;
const SERVED = { up: null, 'served /a': null, 'served /b': null, 'got /a': '/a', 'got /b': '/b' };

test.for(['22', '24'])(
  'Node %s follows causes, but not into the requests of a server',
  async (version, { skip }) => {
    const node = installed(`node${version}-linux-x64/bin/node`);
    skip(!existsSync(node));
    const project = scratchProject({ 'app.js': `${SERVER} play();` });
    expect(await project.run(['app.js'], node)).toEqual({ code: 0, output: '' });
    expect(causes(project.readJson('trace.json'))).toMatchObject(SERVED);
  },
);

test("Jest's jsdom does the same", async () => {
  const project = scratchProject({
    'package.json': JSON.stringify({ jest: { testEnvironment: 'jsdom', transform: {} } }),
    'app.test.js': `${SERVER} test('plays', play, 100_000);`,
  });
  const { code, output } = await project.run([installed('jest/bin/jest.js')]);
  expect(code, output).toBe(0);
  expect(causes(project.readJson('trace.json'))).toMatchObject(SERVED);
});
