import { readFileSync } from 'node:fs';
import type { Plugin, ResolvedConfig, Rolldown } from 'vite';
import type { PluginOptions } from '../options.ts';
import { runtimeFile, setUpCall, setUpModule } from '../set-up-module.ts';
import { countsLibraries } from './counts-libraries.ts';
import { isAppOrDependency, isRuntime } from './module-ids.ts';

/** Named as the runtime's files are, which is how a frame inside the tracer is recognised. */
const SET_UP = '/@pubscope/pubscope-start.js';
const CLASSIC_SET_UP = '/@pubscope/pubscope-classic.js';

const IMPORT = `import "${SET_UP}";`;

/** The space, comments and directives before a module's first statement, if that is an import. */
const BEFORE_IMPORT =
  /^(?:\s|;|\/\/.*\r?\n|\/\*(?:[^*]|\*(?!\/))*\*\/|(["'])use [\w ]+\1)*(?=import\s*[\s{*"'])(?!import\s*[(.])/;

/** Has the set-up run before any other module of a page or a worker. */
export function runSetUp(options: PluginOptions): Plugin {
  let config: ResolvedConfig;

  /**
   * A dev server does not know its entries, since the HTML may come from elsewhere. So each module that imports
   * anything imports the set-up first, and so does Vite's client, which every page loads.
   */
  function inDevServer(
    code: string,
    id: string,
  ): Rolldown.TransformResult | Promise<Rolldown.TransformResult> {
    // Vite would make up a map for each of these files, which takes longer than serving them.
    if (isRuntime(id)) return { code, map: { mappings: '' } };
    if (!isAppOrDependency(id, config.cacheDir)) return undefined;
    if (/[?&]worker_file&type=classic\b/.test(id)) {
      return prepend(code, `importScripts(${JSON.stringify(config.base + CLASSIC_SET_UP.slice(1))});`);
    }
    const lead = BEFORE_IMPORT.exec(code)?.[0];
    if (lead === undefined) return undefined;
    // The map stays as it is. Only the line of an import shifts, as it does when Vite rewrites its specifier.
    return { code: lead + IMPORT + code.slice(lead.length), map: null };
  }

  return {
    name: 'pubscope:set-up',
    enforce: 'post',
    configResolved(resolved) {
      config = resolved;
    },
    configureServer({ middlewares }) {
      middlewares.use(config.base + CLASSIC_SET_UP.slice(1), (_request, response) => {
        response.setHeader('Content-Type', 'text/javascript');
        response.end(classicSetUp(options));
      });
    },
    resolveId: {
      order: 'pre',
      filter: { id: /^\/@pubscope\// },
      handler: (id) => (id === SET_UP ? { id, moduleSideEffects: true } : undefined),
    },
    load: {
      order: 'pre',
      filter: { id: /^\/@pubscope\// },
      handler: (id) =>
        id === SET_UP ? setUpModule(options, runtimeFile, countsLibraries(config, options)) : undefined,
    },
    transform(code, id, given) {
      if (given?.ssr || id === SET_UP) return undefined;
      const isBundled = config.command === 'build' || this.environment?.config.isBundled;
      if (!isBundled) return inDevServer(code, id);
      const isEntry = isAppOrDependency(id, undefined) && this.getModuleInfo(id)?.isEntry;
      return isEntry ? prepend(code, IMPORT) : undefined;
    },
    // Otherwise a chunk of dependencies would run before the entry's chunk, which holds the set-up.
    outputOptions(output) {
      const isServer = this.environment?.config.consumer === 'server';
      return this.meta.rolldownVersion && !isServer ? { ...output, strictExecutionOrder: true } : undefined;
    },
  };
}

async function prepend(code: string, statement: string): Promise<Rolldown.TransformResult> {
  const { default: MagicString } = await import('magic-string');
  const hashbang = /^#!.*\n/.exec(code)?.[0] ?? '';
  const text = new MagicString(code).appendLeft(hashbang.length, statement);
  return { code: text.toString(), map: text.generateMap({ hires: 'boundary' }) };
}

function classicSetUp(options: PluginOptions): string {
  const runtime = readFileSync(runtimeFile('pubscope-classic.js'), 'utf8');
  return `(() => {${runtime}\npubscope.${setUpCall(options)}\n})();\n`;
}
