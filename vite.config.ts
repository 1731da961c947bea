import { fileURLToPath } from 'node:url';
import { crx } from '@crxjs/vite-plugin';
import { defineConfig, type Plugin, type UserConfig } from 'vite';
import manifest from './manifest.json' with { type: 'json' };
import packageJson from './package.json' with { type: 'json' };

const { content_scripts: contentScripts, ...manifestForCrx } = manifest;
const builtName = (source: string): string => source.replace(/\.ts$/, '.js');

/** Puts the content script back in the manifest, once crxjs has written it. */
const declareContentScript: Plugin = {
  name: 'declare-content-script',
  enforce: 'post',
  generateBundle: {
    order: 'post',
    handler(_options, bundle) {
      const file = bundle['manifest.json'];
      if (file?.type !== 'asset') return this.error('crxjs wrote no manifest.json');
      const content_scripts = contentScripts.map((script) => ({ ...script, js: script.js.map(builtName) }));
      file.source = JSON.stringify({ ...JSON.parse(String(file.source)), content_scripts }, null, 2);
    },
  },
};

const CONTENT_SCRIPT = 'extension/content-script.iife.ts';

/** One plain script. crxjs would build it with a pair of options that Vite warns about, and has no setting for them. */
const plainScript = (entry: string, fileName: string, outDir = 'dist/extension'): UserConfig => ({
  build: {
    outDir,
    emptyOutDir: false,
    lib: { formats: ['iife'], name: 'exported', entry, fileName: () => fileName },
  },
});

const contentScript = plainScript(CONTENT_SCRIPT, builtName(CONTENT_SCRIPT));
// The two copies of the library that the extension puts in a page, named as the tracer's files are.
const siteScript = plainScript('instrumentation/site/site-script.ts', 'pubscope-site.js');
const busScript = plainScript('instrumentation/site/trace-bus.ts', 'pubscope-bus.js');
const firefoxBackground = plainScript(
  'extension/browsers/firefox/background.ts',
  'background.js',
  'dist/extension-firefox',
);

/**
 * Preact and d3 can each write HTML, which the panel never asks of them and Firefox's store warns of. In the
 * extension they write text instead.
 */
const writeNoHtml: Plugin = {
  name: 'write-no-html',
  transform: {
    filter: { id: /node_modules\/(?:preact|d3-selection)\//, code: '.innerHTML' },
    handler: (code) => code.replaceAll('.innerHTML', '.textContent'),
  },
};

const extension: UserConfig = {
  plugins: [
    writeNoHtml,
    crx({ manifest: { ...manifestForCrx, version: packageJson.version } }),
    declareContentScript,
  ],
  worker: { format: 'es' },
  build: {
    outDir: 'dist/extension',
    modulePreload: false,
    chunkSizeWarningLimit: 1000,
    license: { fileName: 'THIRD-PARTY-LICENSES.md' },
    // crxjs finds pages through the manifest, which does not name the panel's.
    rolldownOptions: { input: 'extension/panel/panel.html' },
  },
};

const FROM_NODE = `
const { TextDecoder, TextEncoder } = globalThis.process?.getBuiltinModule?.('node:util') ?? globalThis;
const { URL } = globalThis.URL?.canParse ? globalThis : (globalThis.process?.getBuiltinModule?.('node:url') ?? globalThis);`;

/** Jest's jsdom hides these globals of Node's. The files that use them get their own, and the app's stay as they are. */
const borrowFromNode: Plugin = {
  name: 'borrow-from-node',
  renderChunk(code, _chunk, { format }) {
    if (format !== 'cjs' || !/\bnew Text(De|En)coder\b|\bURL\.canParse\b/.test(code)) return null;
    return code.replace(/^(["'])use strict\1;/, (directive) => directive + FROM_NODE);
  },
};

/** In Node, `pubscope/otel` loads without its peer, so that the call can say what to install. A bundler says so itself. */
const optionalPeer: Plugin = {
  name: 'optional-peer',
  renderChunk: (code) =>
    code.replace(
      /require\(["']@opentelemetry\/api["']\)/g,
      (call) =>
        `(() => { try { return ${call}; } catch (error) { if (error.code === "MODULE_NOT_FOUND") return {}; throw error; } })()`,
    ),
};

/**
 * Dependencies are bundled, so that users install nothing else. The code is left unminified for those who step
 * into it. Every file is named `pubscope…`, which is how a frame inside the tracer is recognised.
 */
const library: UserConfig = {
  plugins: [borrowFromNode, optionalPeer],
  build: {
    outDir: 'dist',
    emptyOutDir: false,
    target: 'es2022',
    minify: false,
    license: { fileName: 'THIRD-PARTY-LICENSES.md' },
    lib: {
      entry: {
        pubscope: 'instrumentation/index.ts',
        // These two are not for importing. They part the adapters from the recorder, so that a bundler drops the
        // adapters' file whole from an app that uses none.
        'pubscope-events': 'instrumentation/events/traced-event.ts',
        'pubscope-emitters': 'instrumentation/emitters/trace-emitter.ts',
        // What the plugins load into an app.
        'pubscope-set-up': 'instrumentation/set-up.ts',
        'pubscope-dock': 'panel-ui/in-page/dock.ts',
        // What `pubscope run` loads into a program. Only its CommonJS file is used.
        'pubscope-preloaded': 'preload/preload.ts',
        'pubscope-off': 'instrumentation/off.ts',
        'pubscope-export': 'instrumentation/export/index.ts',
        'pubscope-otel': 'instrumentation/otel/index.ts',
        'pubscope-panel': 'panel-ui/in-page/index.ts',
      },
    },
    rolldownOptions: {
      external: [/^node:/, ...Object.keys(packageJson.peerDependencies)],
      output: [
        { format: 'es', entryFileNames: '[name].js', chunkFileNames: 'pubscope-[name].js' },
        {
          format: 'cjs',
          entryFileNames: 'cjs/[name].js',
          chunkFileNames: 'cjs/pubscope-[name].js',
          strict: true,
          // Jest has no `import()` without a flag.
          dynamicImportInCjs: false,
        },
      ],
    },
  },
};

/** One plain script, since a page opened from disk can load no module. The other targets hold it as text. */
const viewer: UserConfig = {
  build: {
    outDir: 'dist',
    emptyOutDir: false,
    target: 'es2022',
    lib: { formats: ['iife'], name: 'viewer', entry: 'panel-ui/viewer/main.ts', fileName: () => 'viewer.js' },
  },
};

/** The set-up as one plain script, for a classic worker under Vite's dev server, which can import no module. */
const classicSetUp: UserConfig = {
  build: {
    outDir: 'dist',
    emptyOutDir: false,
    target: 'es2022',
    lib: {
      formats: ['iife'],
      name: 'pubscope',
      entry: 'instrumentation/set-up.ts',
      fileName: () => 'pubscope-classic.js',
    },
  },
};

/** The parser's bundled JavaScript looks for its native part from the installed package, which depends on that. */
const findNativeParser: Plugin = {
  name: 'find-native-parser',
  transform: {
    filter: { id: /node_modules\/oxc-parser\//, code: 'import.meta.url' },
    handler: (code) =>
      code.replaceAll(
        'import.meta.url',
        `process.getBuiltinModule('node:url').pathToFileURL(createRequire(__filename).resolve('oxc-parser'))`,
      ),
  },
};

/** CommonJS throughout, since `require` of an ES module fails in a loader's thread and under Plug'n'Play. */
const runScripts: UserConfig = {
  plugins: [findNativeParser],
  ssr: { noExternal: true },
  build: {
    outDir: 'dist/cjs',
    emptyOutDir: false,
    ssr: true,
    target: 'node20',
    license: { fileName: 'THIRD-PARTY-LICENSES.md' },
    rolldownOptions: {
      input: { rewriter: 'plugin/node/rewrite-module.ts', 'node-shim': 'preload/launch/node-shim.ts' },
      output: {
        format: 'cjs',
        entryFileNames: 'pubscope-[name].js',
        chunkFileNames: 'pubscope-run-[name].js',
      },
    },
  },
};

/** Its chunks lie beside it, where `cli/packaged.ts` expects to be. */
const cli: UserConfig = {
  resolve: {
    alias: {
      '@modelcontextprotocol/server/_shims': fileURLToPath(new URL('cli/mcp/sdk-shims.ts', import.meta.url)),
    },
  },
  ssr: { noExternal: true },
  build: {
    outDir: 'dist',
    emptyOutDir: false,
    ssr: 'cli/main.ts',
    target: 'node20',
    license: { fileName: 'cli-THIRD-PARTY-LICENSES.md' },
    rolldownOptions: { output: { entryFileNames: 'cli.js', chunkFileNames: 'cli-[name].js' } },
  },
};

/** What the live viewer starts to open an editor. */
const editorLauncher: UserConfig = {
  ssr: { noExternal: true },
  build: {
    outDir: 'dist',
    emptyOutDir: false,
    ssr: 'cli/live/editor-launcher.ts',
    target: 'node20',
    license: { fileName: 'editor-launcher-THIRD-PARTY-LICENSES.md' },
  },
};

/** ES modules, as the parser is one. `scripts/build/write-entries.mjs` adds the way in for `require`. */
const plugin: UserConfig = {
  ssr: { noExternal: true, external: Object.keys(packageJson.dependencies) },
  build: {
    outDir: 'dist/plugin',
    ssr: true,
    target: 'node20',
    license: { fileName: 'THIRD-PARTY-LICENSES.md' },
    rolldownOptions: {
      input: ['vite', 'webpack', 'rspack', 'esbuild', 'next', 'loader'].map((name) => `plugin/${name}.ts`),
      output: { entryFileNames: '[name].js', chunkFileNames: 'shared-[name].js' },
    },
  },
};

const TARGETS: Record<string, UserConfig> = {
  viewer,
  extension,
  contentScript,
  siteScript,
  busScript,
  firefoxBackground,
  library,
  classicSetUp,
  plugin,
  cli,
  runScripts,
  editorLauncher,
};

/** `scripts/build.mjs` runs each target, by its name as the mode. */
export default defineConfig(({ mode }) => ({ publicDir: false, logLevel: 'warn', ...TARGETS[mode] }));
