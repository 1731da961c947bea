import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build, createServer } from 'vite';
import { projectRoot } from '../setup/project-root.mjs';
import { serveStatic } from './static-server.mjs';

/** `fixture` is a folder's name under fixtures/, or an absolute path. */
export const fixturePath = (fixture, ...path) => resolve(projectRoot, 'fixtures', fixture, ...path);

/** Points `pubscope` and its entries at the built files, as the package's `exports` do for a user. */
export function builtLibrary() {
  const { name, exports } = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));
  return Object.entries(exports).map(([entry, target]) => ({
    find: new RegExp(`^${name}${entry.slice(1)}$`),
    replacement: join(projectRoot, target.default ?? target),
  }));
}

const viteConfig = (fixture, alias = []) => ({
  root: fixturePath(fixture),
  configFile: false,
  logLevel: 'warn',
  resolve: { alias: [...builtLibrary(), ...alias] },
});

const makeTemporary = () => realpathSync(mkdtempSync(join(tmpdir(), 'pubscope-fixture-')));
const remove = (folder) => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });

/**
 * Serves a fixture with Vite's dev server on a free loopback port. `allow` lists further folders that it may read.
 * Returns `{ url, close }`.
 */
export async function serveDev(fixture, { watch = false, allow = [] } = {}) {
  const cacheDir = makeTemporary();
  // Listening by itself, Vite would take over SIGTERM and exit before its caller has cleaned up.
  const http = createHttpServer();
  const vite = await createServer({
    ...viteConfig(fixture),
    cacheDir,
    server: {
      middlewareMode: true,
      hmr: { server: http },
      watch: watch ? {} : null,
      fs: {
        allow: [
          fixturePath(fixture),
          join(projectRoot, 'dist'),
          join(projectRoot, 'node_modules'),
          cacheDir,
          ...allow,
        ],
      },
    },
  });
  await once(http.on('request', vite.middlewares).listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${http.address().port}/`,
    async close() {
      await vite.close();
      http.close().closeAllConnections();
      remove(cacheDir);
    },
  };
}

/** Writes a production build of a fixture to `folder`. The options are Vite's. */
export async function buildFixture(fixture, folder, { sourcemap = true, minify = true, alias } = {}) {
  await build({
    ...viteConfig(fixture, alias),
    // The check of plugin timings warns about a busy machine, not about the code.
    build: {
      rolldownOptions: { checks: { pluginTimings: false } },
      outDir: folder,
      emptyOutDir: true,
      minify,
      sourcemap,
      chunkSizeWarningLimit: Infinity,
    },
  });
}

/**
 * Serves a minified build of a fixture. `intercept` is `serveStatic`'s option, and the others are `buildFixture`'s.
 * Returns `{ url, folder, requests, close }`.
 */
export async function serveBuild(fixture, { intercept, ...options } = {}) {
  // Beside the sources, as an app's own output is, so that the map's relative paths are the usual ones.
  const folder = mkdtempSync(fixturePath(fixture, '.build-'));
  try {
    await buildFixture(fixture, folder, options);
  } catch (error) {
    remove(folder);
    throw error;
  }
  const server = await serveStatic(folder, { intercept });
  return {
    ...server,
    folder,
    async close() {
      await server.close();
      remove(folder);
    },
  };
}
