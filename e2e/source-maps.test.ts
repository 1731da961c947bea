import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { positionOf, writeProject } from '../trace/source/testing/fund-app.ts';
import { pageWith, serveForTest, sitesIn, writeWithLibrary } from './harness/build-app.mjs';
import { cartScript } from './harness/cart-script.mjs';
import { detailsOf, rowsOf } from './harness/read-panel.mjs';
import { sharePanel } from './harness/shared-panel.mjs';

const tab = sharePanel();
const json = JSON.stringify;

/**
 * Loads one script for each case on one page. A case is given a `cartScript` and may return another `code`,
 * `path` or `map` (text, or a request handler), and `headers` for the script.
 */
async function visitCases(cases, files = {}) {
  const scripts = Object.entries(cases).map(([event, make]) => {
    const cart = cartScript(event);
    const usual = { path: `js/${event}.js`, code: cart.linkedTo(`${event}.map`), map: json(cart.map) };
    return { ...cart, event, ...usual, ...make(cart) };
  });
  const written = { 'index.html': scripts.map(({ path }) => pageWith(path)).join('\n'), ...files };
  for (const { event, path, code, map } of scripts) {
    written[path.split('?')[0]] = code;
    if (typeof map === 'string') written[`js/${event}.map`] = map;
  }
  const server = await serveForTest(writeWithLibrary(written), (request, response) => {
    if (request.url === '/') response.setHeader('set-cookie', 'session=page');
    for (const { event, path, headers = {}, map } of scripts) {
      if (request.url === `/${path}`) response.setHeaders(new Headers(headers));
      if (request.url !== `/js/${event}.map` || typeof map !== 'function') continue;
      map(request, response);
      return true;
    }
    return false;
  });
  await tab.visit(server.url, 2 * scripts.length);
  return { server, scripts };
}

/** DevTools fetches maps too, for Sources, but not in CORS mode. */
const fetchesOf = (server, path) =>
  server.requestsFor(path).filter(({ headers }) => headers['sec-fetch-mode'] === 'cors');

const bothTraces = () => Promise.all([tab.downloaded(), tab.exported()]);

test('each form of map gives the original site, and is fetched once by each reader', async () => {
  const { server, scripts } = await visitCases(
    {
      IndexMap: ({ linkedTo, map }) => ({
        code: `0;\nvoid 0;${linkedTo('IndexMap.map')}`,
        map: json({
          version: 3,
          sections: [
            { offset: { line: 0, column: 0 }, map: { version: 3, sources: ['b.ts'], mappings: 'AAAA;AACA' } },
            { offset: { line: 1, column: 7 }, map },
          ],
        }),
      }),
      Header: ({ code }) => ({ code, headers: { SourceMap: '/js/Header.map' } }),
      Root: ({ map }) => ({ map: json({ ...map, sourceRoot: '/src', sources: ['cart.ts'] }) }),
      OddUrl: () => ({ path: 'js/mön (1) 日本.js?v=(2)&at=a:1:2' }),
      NoContent: ({ map }) => ({ map: json({ ...map, sourcesContent: null }) }),
    },
    { 'src/cart.ts': cartScript('NoContent').source },
  );
  const expected = scripts.flatMap(({ sites }) => sites);
  for (const [read, fetches] of [
    [tab.downloaded, 1],
    [tab.downloaded, 1],
    [tab.exported, 2],
    [tab.exported, 2],
  ]) {
    expect(sitesIn(await read()).publishes).toEqual(expected);
    expect(scripts.map(({ event }) => fetchesOf(server, `/${event}.map`).length)).toEqual(
      scripts.map(() => fetches),
    );
  }
});

test("a wrapper on the ignoreList gives way to its caller, and an error's frames share the map", async () => {
  const relay = 'export function relay(event) {\n  event.publish();\n}\n';
  const app = `import { TracedEvent } from '/node_modules/pubscope/dist/pubscope.js';
import { relay } from './relay.js';
const event = new TracedEvent();
event.subscribe(function refuse() {
  throw new Error('no');
});
(function checkOut() {
  try { relay(event); } catch {}
})();
`;
  const files = { 'index.html': pageWith('app.js') };
  for (const [name, text, ignoreList] of [
    ['app', app, []],
    ['relay', relay, [0]],
  ]) {
    const { code, map } = transformSync(text, {
      minify: true,
      sourcemap: true,
      sourcefile: `src/${name}.ts`,
    });
    files[`${name}.js`] = `${code}//# sourceMappingURL=${name}.map`;
    files[`${name}.map`] = json({ ...JSON.parse(map), ignoreList });
  }
  const server = await serveForTest(writeWithLibrary(files));
  await tab.visit(server.url, 1);
  for (const { publishes, sites } of await bothTraces()) {
    const [{ site, stack, deliveries }] = publishes;
    expect(sites[site]).toMatchObject({ name: 'checkOut', file: 'src/app.ts', line: 8, mapped: true });
    expect(sites[stack[0]]).toMatchObject({ name: 'relay', file: 'src/relay.ts', line: 2, library: true });
    const thrown = { name: 'refuse', file: 'src/app.ts', ...positionOf(app, 'new Error') };
    expect(sites[deliveries[0].error.stack[0]]).toMatchObject(thrown);
  }
  const ours = fetchesOf(server, 'app.map');
  expect(ours).toHaveLength(2);
});

test('a bad map leaves the running position and a reason, and other scripts still map', async () => {
  const reasons = {
    Unnamed: [/has no source map/, ({ code }) => ({ code })],
    Missing: [/server answered 404/, () => ({ map: undefined })],
    Html: [/HTML instead of the source map/, () => ({ map: '<!doctype html><title>App</title>' })],
    Cut: [/not JSON/, ({ map }) => ({ map: json(map).slice(0, 80) })],
    Garbled: [/cannot be decoded/, ({ map }) => ({ map: json({ ...map, mappings: '!!' }) })],
    Empty: [/no entry/, ({ map }) => ({ map: json({ ...map, mappings: '' }) })],
    Foreign: [/a line that its source/, ({ map }) => ({ map: json({ ...map, sourcesContent: ['x'] }) })],
    Huge: [
      /larger than 200 MB/,
      () => ({ map: (_, response) => response.writeHead(200, { 'content-length': 2 ** 30 }).write('{') }),
    ],
    Silent: [/sent nothing for/, () => ({ map: (_, response) => response.write('{') })],
  };
  const cases = Object.fromEntries(Object.entries(reasons).map(([event, [, make]]) => [event, make]));
  const { server, scripts } = await visitCases({ ...cases, Sound: () => ({}) });
  await expect.poll(() => rowsOf(tab.panel, 'Sound').first().innerText()).toMatch(/Cart.add\s+cart.ts:5/);

  const unmapped = scripts.slice(0, -1).flatMap(({ event, path, generated }) =>
    generated.map((position) => ({
      event,
      mapped: false,
      file: server.url + path,
      ...position,
      reason: expect.stringMatching(reasons[event][0]),
    })),
  );
  for (const trace of await bothTraces())
    expect(sitesIn(trace).publishes).toMatchObject([...unmapped, ...scripts.at(-1).sites]);
  for (const [event, [reason]] of Object.entries(reasons)) {
    const { details } = await detailsOf(tab.panel, event);
    expect(await details.locator('.unmapped-note').first().innerText()).toMatch(reason);
  }
});

test("cookies go to the page's origin and to no other, not even along a redirect", async () => {
  const maps = { 'far.map': json(cartScript('Far').map), 'moved.map': json(cartScript('Moved').map) };
  const other = await serveForTest(writeProject({ ...maps, 'index.html': '<p>' }), (request, response) => {
    response.setHeader('access-control-allow-origin', '*');
    if (request.url === '/') response.setHeader('set-cookie', 'other=1; SameSite=None; Secure');
  });
  const far = other.url.replace('127.0.0.1', 'localhost');
  await tab.page.goto(far);
  await tab.page.reload();
  expect(other.requestsFor('/').at(-1).headers.cookie).toBe('other=1');

  const { scripts } = await visitCases({
    Private: ({ map }) => ({
      map: ({ headers }, response) =>
        headers.cookie === 'session=page' ? response.end(json(map)) : response.writeHead(401).end(),
    }),
    Far: ({ linkedTo }) => ({ code: linkedTo(`${far}far.map`) }),
    // Cookies ignore the port, so this origin would be sent the page's own.
    Moved: () => ({
      map: (_, response) => response.writeHead(302, { location: `${other.url}moved.map` }).end(),
    }),
  });
  for (const trace of await bothTraces()) {
    expect(sitesIn(trace).publishes).toEqual(scripts.flatMap(({ sites }) => sites));
  }
  const ours = fetchesOf(other, '.map');
  expect(ours.map(({ headers }) => headers.cookie ?? headers.referer)).toEqual(Array(4).fill(undefined));
});

test('a web page gets no local file read, as a map, an original or a script', async () => {
  const marked = (event) => cartScript(event).source.replaceAll('Cart', 'Disk');
  const folder = writeProject({
    'a.map': json(cartScript('AsMap').map),
    'cart.ts': marked('AsOriginal'),
    'a.js': marked('AsScript'),
  });
  const local = (name) => pathToFileURL(join(folder, name)).href;
  await visitCases({
    AsMap: ({ linkedTo }) => ({ code: linkedTo(local('a.map')) }),
    AsOriginal: ({ map }) => ({ map: json({ ...map, sources: [local('cart.ts')], sourcesContent: null }) }),
    AsScript: ({ code }) => ({ code: `${code}//# sourceURL=${local('a.js')}` }),
  });
  for (const trace of await bothTraces()) {
    const [asMap, , asOriginal, , asScript] = sitesIn(trace).publishes;
    expect(asMap).toMatchObject({ mapped: false, reason: expect.stringMatching(/local files are not read/) });
    expect(asOriginal).toMatchObject({ mapped: true, line: 5 });
    expect(asScript.mapped).toBe(false);
    expect(json(trace)).not.toContain('Disk');
  }
});
