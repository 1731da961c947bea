import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { describe, expect, test } from 'vitest';
import webpack from 'webpack';
import { createFileLoader } from './file-loader.ts';
import { createFetchLoader } from './loader.ts';
import { createResolver } from './resolver.ts';
import {
  expectedSites,
  FUND_APP,
  positionOf,
  PROBE,
  run,
  writeFundApp,
  writeProject,
} from './testing/fund-app.ts';
import { serve } from './testing/serve.ts';

/** Serves a build's output, runs its script, and resolves what it probed. */
async function resolveBuild(root, folder) {
  const names = readdirSync(join(root, folder));
  const files = Object.fromEntries(
    names.map((name) => [`/app/${folder}/${name}`, readFileSync(join(root, folder, name), 'utf8')]),
  );
  const { origin, requests } = await serve(files);
  const path = Object.keys(files).find((name) => name.endsWith('.js'));
  const url = `${origin}${path}?v=1`;
  const resolveFrame = createResolver(createFetchLoader({ scriptUrls: async () => [url] }));
  const sites = await Promise.all(
    run(files[path], url).map((frame) => resolveFrame(frame, `${origin}/app/`)),
  );
  return { sites, requests, origin };
}

describe('a bundle gives original positions and names', () => {
  test.each([
    ['minified', {}],
    ['with class fields lowered', { target: 'es2018' }],
    ['with class fields lowered, not minified', { target: 'es2018', minify: false }],
    ['with an inline map', { sourcemap: 'inline' }],
  ])('Vite, %s', async (_, options) => {
    const root = writeFundApp('ts');
    await vite.build({
      root,
      configFile: false,
      logLevel: 'silent',
      build: { sourcemap: true, rolldownOptions: { input: join(root, 'src/main.ts') }, ...options },
    });
    const { sites, requests, origin } = await resolveBuild(root, 'dist/assets');
    expect(sites).toMatchObject(expectedSites('ts'));
    expect(sites[4].sourceUrl).toBe(`${origin}/app/src/main.ts`);
    expect(sites[4].excerpt).toEqual({ firstLine: 2, lines: FUND_APP.main.split('\n').slice(1, 8) });
    expect(requests).toEqual([...new Set(requests)]);
  });

  test.each([
    ['minified', {}],
    ['with class fields lowered', { target: 'es2018' }],
    ['keeping names', { keepNames: true }],
    ['with a sourceRoot', { sourceRoot: 'app://funds/dist' }],
  ])('esbuild, %s', async (_, options) => {
    const root = writeFundApp('ts');
    const build = {
      entryPoints: ['src/main.ts'],
      outdir: 'dist',
      bundle: true,
      minify: true,
      sourcemap: true,
    };
    await esbuild.build({ absWorkingDir: root, ...build, ...options });
    expect((await resolveBuild(root, 'dist')).sites).toMatchObject(expectedSites('ts'));
  });

  async function resolveWebpack(mode, devtool) {
    const root = writeFundApp('js');
    const output = { path: join(root, 'dist'), devtoolNamespace: 'funds' };
    await promisify(webpack)({ context: root, mode, devtool, entry: './src/main.js', output });
    return (await resolveBuild(root, 'dist')).sites;
  }

  test.each([
    ['production', 'source-map'],
    ['production', 'inline-source-map'],
  ])('webpack, %s, %s', async (mode, devtool) => {
    expect(await resolveWebpack(mode, devtool)).toMatchObject(expectedSites('js'));
  });

  test('webpack, development, eval-source-map, which maps whole lines', async () => {
    const lines = expectedSites('js').map((site) => ('column' in site ? { ...site, column: 1 } : site));
    expect(await resolveWebpack('development', 'eval-source-map')).toMatchObject(lines);
  });

  test('webpack without sources still gives the file and line', async () => {
    const publish = (await resolveWebpack('production', 'nosources-source-map'))[4];
    expect(publish).toMatchObject({
      mapped: true,
      file: 'src/main.js',
      ...positionOf(FUND_APP.main, 'publish('),
    });
    expect(publish.excerpt).toBeUndefined();
  });
});

describe('in Node', () => {
  const resolveIn = (root, frames) => {
    const resolveFrame = createResolver(createFileLoader((url) => readFile(url, 'utf8')));
    return Promise.all(frames.map((frame) => resolveFrame(frame, `${pathToFileURL(root).href}/`)));
  };
  const runNode = (root, entry) => {
    writeFileSync(
      join(root, 'probe.cjs'),
      `${PROBE}process.on('exit', () => console.log(JSON.stringify(probed)));`,
    );
    return JSON.parse(
      execFileSync(process.execPath, ['-r', './probe.cjs', entry], { cwd: root, encoding: 'utf8' }),
    );
  };

  test('tsc output resolves, with the originals read from disk', async () => {
    const root = writeFundApp('ts');
    const flags = '--noCheck --sourceMap --module commonjs --target es2022 --rootDir src --outDir dist'.split(
      ' ',
    );
    execFileSync(process.execPath, [resolve('node_modules/typescript/bin/tsc'), ...flags, 'src/main.ts'], {
      cwd: root,
    });
    expect(await resolveIn(root, runNode(root, 'dist/main.js'))).toMatchObject(expectedSites('ts'));
  });

  test.each(['cjs', 'mjs'])('a byte-order mark in a .%s file shifts nothing', async (extension) => {
    const source = 'function a() { probe() }\nfunction b() { a(); globalThis.done = 1 }\nb();';
    const { code } = await esbuild.transform(source, {
      minifyWhitespace: true,
      sourcemap: 'inline',
      sourcefile: 'a.ts',
    });
    const root = writeProject({ [`a.${extension}`]: `\uFEFF${code}` });
    expect(await resolveIn(root, runNode(root, `a.${extension}`))).toMatchObject([
      { mapped: true, file: 'a.ts', name: 'b', line: 2, column: 16 },
    ]);
  });

  test('the position that the test runner printed is trusted', async () => {
    class Cart {
      checkOut() {
        const error = new Error('to be found in this file');
        const host = Error.prepareStackTrace;
        Error.prepareStackTrace = (_, [site]) => ({
          name: '',
          url: site.getFileName(),
          line: site.getLineNumber(),
          column: site.getColumnNumber(),
          hash: site.getScriptHash(),
          hostText: host(error, [site]).split('\n')[1],
        });
        const frame = new Error('the probed line').stack;
        Error.prepareStackTrace = host;
        return frame;
      }
    }
    const here = positionOf(readFileSync(import.meta.filename, 'utf8'), "new Error('the probed line')");
    expect(await resolveIn(process.cwd(), [new Cart().checkOut()])).toMatchObject([
      { mapped: true, file: 'trace/source/builds.test.ts', name: 'Cart.checkOut', ...here },
    ]);
  });
});
