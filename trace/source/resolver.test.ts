import { MessageChannel } from 'node:worker_threads';
import { transformSync } from 'esbuild';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { connectResolver } from './connect-resolver.ts';
import { createFetchLoader } from './loader.ts';
import { createResolver } from './resolver.ts';
import { serveResolver } from './serve-resolver.ts';
import { positionOf, run } from './testing/fund-app.ts';
import { serve } from './testing/serve.ts';

const SOURCE = `const bus = { publish() { probe(); } };
class Cart {
  add() {
    bus.publish();
  }
}
new Cart().add();
`;
const built = transformSync(SOURCE, {
  minify: true,
  format: 'iife',
  sourcemap: true,
  sourcefile: '../src/cart.ts',
});
const MAP = JSON.parse(built.map);
const AT = positionOf(SOURCE, 'publish();');
const SITE = { mapped: true, file: 'src/cart.ts', name: 'Cart.add', ...AT };
const linked = (url) => `${built.code}//# sourceMappingURL=${url}\n`;
const INLINE = linked(`data:application/json;base64,${btoa(built.map)}`);
const HTML = '<!doctype html><title>App</title>';

/** Runs `code` as /js/app.js, with `files` laid over that script and its map on the server. */
async function resolveWith({
  code = linked('app.js.map'),
  map = MAP,
  files = {},
  options = {},
  path = '/js/app.js',
}) {
  const served = { [path]: code, '/js/app.js.map': JSON.stringify(map), ...files };
  const { origin, requests } = await serve(served);
  const [frame] = run(code, origin + encodeURI(path));
  const resolveFrame = createResolver(createFetchLoader(options));
  const again = (other = frame) => resolveFrame(other, `${origin}/`);
  return { site: await again(), frame, again, served, requests, origin };
}

describe('forms of map', () => {
  const prefixed = `0;\nvoid 0;${linked('app.js.map')}`;
  const other = { version: 3, sources: ['other.ts'], mappings: 'AAAA;AACA' };
  const sections = [
    { offset: { line: 0, column: 0 }, map: other },
    { offset: { line: 1, column: 7 }, map: MAP },
  ];
  const withHeader = (_, response) =>
    response.writeHead(200, { SourceMap: '/js/app.js.map' }).end(built.code);
  const from = (source, more) => ({ map: { ...MAP, sources: [source], ...more } });

  test.each([
    ['an index map', { code: prefixed, map: { version: 3, sections } }],
    ['the SourceMap header', { code: built.code, files: { '/js/app.js': withHeader } }],
    ['a base64 data: URL', { code: INLINE }],
    [
      'a percent-encoded data: URL',
      { code: linked(`data:application/json,${encodeURIComponent(built.map)}`) },
    ],
    ['a script URL with spaces, parentheses and accents', { path: '/js/mön (1).js' }],
    ['a prefix against script inclusion', { files: { '/js/app.js.map': `)]}'\n${built.map}` } }],
    ['two spaces in the comment', { code: `${built.code}//#  sourceMappingURL=app.js.map` }],
    ['a NUL in the script', { code: `${built.code}/* \0 */\n//# sourceMappingURL=app.js.map` }],
    [
      'apostrophes in a percent-encoded map',
      {
        code: linked(
          `data:application/json,${encodeURIComponent(JSON.stringify({ ...MAP, file: "f('x')" }))}`,
        ),
      },
    ],
    ['sourceRoot', from('cart.ts', { sourceRoot: '/src' })],
    ['a webpack prefix', from('webpack://@shop/web/./src/cart.ts?1a2b')],
    ['a Turbopack prefix', from('turbopack:///[project]/src/cart.ts')],
    ['/@fs/ with a home directory', from('/@fs/Users/ada/src/cart.ts')],
    [
      'originals on the server',
      { map: { ...MAP, sourcesContent: [null] }, files: { '/src/cart.ts': SOURCE } },
    ],
  ])('%s', async (_, setup) => {
    const { site } = await resolveWith(setup);
    expect(site).toMatchObject(SITE);
    expect(site.library).toBeUndefined();
  });

  test('a source with content and no name', async () => {
    expect((await resolveWith(from(null))).site).toMatchObject({ ...SITE, file: '(unnamed source 1)' });
  });

  test('an absolute URL on another origin', async () => {
    const cdn = await serve({ '/maps/1.map': built.map });
    const { site } = await resolveWith({ code: linked(`${cdn.origin}/maps/1.map`) });
    expect(site).toMatchObject({ ...SITE, sourceUrl: `${cdn.origin}/src/cart.ts` });
  });

  test('HTML in place of an original leaves the position and gives no excerpt', async () => {
    const { site } = await resolveWith({
      map: { ...MAP, sourcesContent: null },
      files: { '/src/cart.ts': HTML },
    });
    expect(site).toMatchObject({ mapped: true, ...AT });
    expect(site.excerpt).toBeUndefined();
  });

  test.each([
    ['ignoreList', from('a.ts', { ignoreList: [0] })],
    ['x_google_ignoreList', from('a.ts', { x_google_ignoreList: [0] })],
    ['node_modules', from('../node_modules/mitt/index.js')],
    ['the tracer as a source', from('../../dist/pubscope.js')],
    ['the tracer as a script', { path: '/js/pubscope-export.js' }],
  ])('%s marks library code', async (_, setup) => {
    expect((await resolveWith(setup)).site).toMatchObject({ mapped: true, library: true });
  });

  test('a map that was never deployed can be supplied', async () => {
    const [frame] = run(built.code, 'https://shop.invalid/js/app.js');
    const resolveFrame = createResolver({
      read: () => Promise.reject(new Error('offline')),
      suppliedMap: async () => ({ url: 'file:///shop/dist/app.js.map', text: built.map }),
    });
    expect(await resolveFrame(frame, 'file:///shop/')).toMatchObject(SITE);
  });
});

describe('what cannot be mapped keeps its position and says why', () => {
  const atStart = { offset: { line: 0, column: 0 }, map: MAP };
  const mapIs = (answer) => ({ files: { '/js/app.js.map': answer } });

  test.each([
    [/has no source map/, { code: built.code }],
    [/source map could not be read: the server answered 404/, mapIs(undefined)],
    [/HTML instead of the source map/, mapIs(HTML)],
    [/HTML instead of the script/, { files: { '/js/app.js': HTML } }],
    [/not JSON/, mapIs(built.map.slice(0, 50))],
    [/version is not 3/, { map: { ...MAP, version: 2 } }],
    [/cannot be decoded/, { map: { ...MAP, mappings: '!!' } }],
    [/does not list/, { map: { ...MAP, sources: [] } }],
    [/no entry/, { map: { ...MAP, sources: [null], sourcesContent: [null] } }],
    [/source index is negative/, { map: { ...MAP, mappings: 'ADAA' } }],
    [/original line is negative/, { map: { ...MAP, mappings: 'AADA,CAEA' } }],
    [/original column is negative/, { map: { ...MAP, mappings: 'AAAD' } }],
    [/original line is too large/, { map: { ...MAP, mappings: 'AAggggggEA' } }],
    [/only 3 numbers/, { map: { ...MAP, mappings: 'AAA' } }],
    [/more than 5 numbers/, { map: { ...MAP, mappings: 'AAAAAA' } }],
    [/cut off/, { map: { ...MAP, mappings: 'AAAg' } }],
    [/two sections start/, { map: { version: 3, sections: [atStart, atStart] } }],
    [/no entry/, { map: { ...MAP, mappings: ';AAAA' } }],
    [/took more than 1 s/, { ...mapIs((_, response) => response.write('{')), options: { timeoutMs: 1000 } }],
    [/larger than 1 MB/, { ...mapIs(' '.repeat(2 ** 21)), options: { maxBytes: 2 ** 20 } }],
    [/local files are not read/, { code: linked(new URL('./absent.map', import.meta.url).href) }],
    [/app: URLs are not fetched/, { code: linked('app://maps/app.js.map') }],
    [/has changed/, { files: { '/js/app.js': `\n${linked('app.js.map')}` } }],
    [/another build/, { code: `${linked('app.js.map')}//# debugId=1`, map: { ...MAP, debugId: '2' } }],
    [
      /another build/,
      { files: { '/js/app.js': 'rebuilt()' }, options: { loadedScript: async () => linked('app.js.map') } },
    ],
  ])('%s', async (reason, setup) => {
    const { site, frame } = await resolveWith(setup);
    const { url: file, line, column, hash: scriptHash } = frame;
    expect(site).toMatchObject({
      mapped: false,
      reason: expect.stringMatching(reason),
      file,
      line,
      column,
      scriptHash,
    });
  });

  test('a readable bundle still gives names and an excerpt', async () => {
    const { site } = await resolveWith({ code: SOURCE, path: '/js/main.3f2a1b9c.js' });
    expect(site).toMatchObject({ mapped: false, name: 'Cart.add', ...AT, excerpt: { firstLine: 1 } });
  });

  test('a plain script inside the page needs no map', async () => {
    const { origin } = await serve({ '/': `<!doctype html><p>It's here\n<script>\n${SOURCE}</script>` });
    const [frame] = run(`\n${SOURCE}`, `${origin}/`);
    const site = await createResolver(createFetchLoader())({ ...frame, line: frame.line + 1 }, `${origin}/`);
    expect(site).toMatchObject({ mapped: true, ownSource: true, name: 'Cart.add' });
  });

  test('a minified script gives no excerpt', async () => {
    const { site } = await resolveWith({ code: `var a=[${'1,'.repeat(100)}];${built.code}` });
    expect(site.excerpt).toBeUndefined();
  });
});

test('a script that the page decoded as Windows-1252 maps by the columns that its compiler counted', async () => {
  const source = SOURCE.replace('bus.publish();', `probe.x = '${'é'.repeat(20)}';\n    bus.publish();`);
  const { code } = transformSync(source, { minify: true, charset: 'utf8', sourcemap: 'inline' });
  const { origin } = await serve({ '/app.js': code });
  const [frame] = run(Buffer.from(code).toString('latin1'), `${origin}/app.js`);
  const site = await createResolver(createFetchLoader())(frame, `${origin}/`);
  expect(site).toMatchObject({ mapped: true, ...positionOf(source, 'publish();') });
});

test('credentials go only to the origin of the page, and never along a redirect', async () => {
  const cdn = await serve({ '/1.map': built.map });
  const redirect = (_, response) => response.writeHead(302, { location: `${cdn.origin}/1.map` }).end();
  const spy = vi.spyOn(globalThis, 'fetch');
  onTestFinished(() => spy.mockRestore());
  expect((await resolveWith({ files: { '/js/app.js.map': redirect } })).site).toMatchObject(SITE);
  await resolveWith({ code: linked(`${cdn.origin}/1.map`) });
  expect(spy.mock.calls.map(([url, init]) => [url.pathname, init.credentials, init.redirect])).toEqual([
    ['/js/app.js', 'include', 'manual'],
    ['/js/app.js.map', 'include', 'manual'],
    ['/js/app.js.map', 'omit', undefined],
    ['/js/app.js', 'include', 'manual'],
    ['/1.map', 'omit', undefined],
  ]);
});

test('frames from before a rebuild keep their lines, and later ones get the new', async () => {
  const { again, served, requests, frame } = await resolveWith({});
  const rebuilt = transformSync(`void probe.x;\n${SOURCE}`, {
    minify: true,
    sourcemap: true,
    sourcefile: '../src/cart.ts',
  });
  served['/js/app.js'] = `${rebuilt.code}//# sourceMappingURL=app.js.map`;
  served['/js/app.js.map'] = rebuilt.map;
  expect(await again(run(served['/js/app.js'], frame.url)[0])).toMatchObject({ ...SITE, line: AT.line + 1 });
  expect(await again()).toMatchObject(SITE);
  expect(requests.filter((path) => path.endsWith('.map'))).toHaveLength(2);
});

test('a map that was missing is looked for again when the page is loaded again', async () => {
  const { site, again, served } = await resolveWith({ files: { '/js/app.js.map': undefined } });
  expect(site.mapped).toBe(false);
  served['/js/app.js.map'] = built.map;
  expect(await again()).toMatchObject(SITE);
});

test('of the bundles that evaluate a module, the one with the version that ran is used', async () => {
  const url = 'webpack-internal:///./src/cart.ts';
  const updated = `${INLINE}//# sourceURL=${url}`;
  const bundleOf = (text) => `eval(${JSON.stringify(text)});`;
  const { origin } = await serve({ '/main.js': bundleOf(`0;${updated}`), '/update.js': bundleOf(updated) });
  const scriptUrls = async () => [`${origin}/main.js`, `${origin}/update.js`];
  const resolveFrame = createResolver(createFetchLoader({ scriptUrls }));
  expect(await resolveFrame(run(updated, url)[0], `${origin}/`)).toMatchObject(SITE);
});

test('over a port, the worker gets from the UI thread a script that it cannot fetch', async () => {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  serveResolver(port1);
  const url = 'webpack-internal:///./src/cart.ts';
  const loadedScript = async (asked) => (asked === url ? INLINE : Promise.reject(new Error('Not found')));
  const resolveFrame = connectResolver(port2, { loadedScript });
  const [frame] = run(INLINE, url);
  const sites = [frame, { ...frame, url: `${url}x` }].map((it) => resolveFrame(it, 'https://shop.invalid/'));
  expect(await Promise.all(sites)).toMatchObject([SITE, { mapped: false }]);
});

test('a worker that fails leaves no frame waiting', async () => {
  const worker = Object.assign(new EventTarget(), { postMessage() {} });
  const resolveFrame = connectResolver(worker);
  const frame = { name: 'f', url: 'app.js', line: 1, column: 1 };
  const early = resolveFrame(frame, '');
  worker.dispatchEvent(new Event('error'));
  const failed = { mapped: false, reason: expect.stringMatching(/worker/) };
  expect([await early, await resolveFrame(frame, '')]).toMatchObject([failed, failed]);
});
