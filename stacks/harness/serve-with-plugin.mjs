import { once } from 'node:events';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, createLogger, createServer, mergeConfig } from 'vite';

/** Empties an app's src/tracing.js, which leaves the app as it would be without Pubscope. */
export const withoutTracing = {
  name: 'without-tracing',
  load: { filter: { id: /\/src\/tracing\.js$/ }, handler: () => '' },
};

/** The built plugin, as `prepareRun` installed it. */
export const loadPlugin = async () => (await import('../node_modules/pubscope/dist/plugin/vite.js')).default;

/** `options` are the plugin's, or null for no plugin. */
async function configFor(root, options, vite, messages) {
  const keep = (message) => void messages.push(message);
  // Vite also tells of work that is merely slow.
  const info = (message) => /reload|optimized/.test(message) && keep(message);
  const customLogger = { ...createLogger(), info, warn: keep, warnOnce: keep, error: keep };
  const plugins = options === null ? [] : [(await loadPlugin())(options)];
  return mergeConfig({ root, configFile: false, logLevel: 'warn', customLogger, plugins }, vite);
}

/**
 * Serves a folder with Vite's dev server and `pubscope(options)`, from a cold cache unless `vite`, which is further
 * configuration, names one. Returns `{ url, server, messages, close }`, where `messages` are Vite's warnings,
 * errors and reloads.
 */
export async function serveWithPlugin(root, options = {}, vite = {}) {
  const cacheDir = realpathSync(mkdtempSync(join(tmpdir(), 'pubscope-plugin-')));
  const messages = [];
  const http = createHttpServer();
  const own = {
    cacheDir: join(cacheDir, 'node_modules/.vite'),
    server: { middlewareMode: true, hmr: { server: http } },
  };
  const server = await createServer(await configFor(root, options, mergeConfig(own, vite), messages));
  await once(http.on('request', server.middlewares).listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${http.address().port}${server.config.base}`,
    server,
    messages,
    async close() {
      await server.close();
      http.close().closeAllConnections();
      rmSync(cacheDir, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

/** Builds a folder with `pubscope(options)`. Returns `{ output, messages }`, where `output` lists the files. */
export async function buildWithPlugin(root, options = {}, vite = {}) {
  const messages = [];
  const { output } = await build(await configFor(root, options, vite, messages));
  return { output, messages };
}
