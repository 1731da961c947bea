/** Has each module traced, and its buses named, as it loads. */
import fs from 'node:fs';
import Module, { createRequire, syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Around, intercept } from '../instrumentation/patch/patch-method.ts';
import { recorder } from '../instrumentation/recorder/recorder.ts';
import { rawFrames } from '../instrumentation/recorder/stacks/raw-frames.ts';
import type * as Rewriter from '../plugin/node/rewrite-module.ts';
import { noteModule } from './app-texts.ts';
import { isLaunchersFile } from './entry.ts';

interface Loaded {
  readonly format?: string | null;
  readonly source?: string | ArrayBuffer | Uint8Array | null;
}

type Next<Result> = (url: string, context: object) => Result;
type Load = (url: string, context: object, next: Next<Loaded>) => Loaded;
type Rewrite = (module: Rewriter.NodeModule) => string;

/**
 * Before these releases, any hook of `registerHooks` leaves imported CommonJS without `require.cache`, and crashes
 * beside a loader. Nothing shows that before the program's first import, so the version has to tell.
 */
const FIRST_SAFE_HOOKS: Record<number, string> = { 22: '22.22.3', 24: '24.11.1', 25: '25.1.0' };

function hasSafeHooks(version: string): boolean {
  const first = FIRST_SAFE_HOOKS[parseInt(version)] ?? '26';
  return version.localeCompare(first, 'en', { numeric: true }) >= 0;
}

const features = process.features as { require_module?: boolean; typescript?: string | false };

const LOAD_KEY = 'pubscope.load';
/** A loader that needs no file, and whose hook `rewriteInHooksThread` has left in the hooks thread. */
const THREAD_HOOK = `data:text/javascript,export const load = globalThis[Symbol.for('${LOAD_KEY}')]`;
const LOADER_FLAG = /(?:^|\s)--(?:experimental-)?loader[\s=]/;

/** Gives back the very same `source` if there is nothing to add. */
function rewriteSource<Source extends Loaded['source'] & {}>(
  rewrite: Rewrite,
  url: string,
  source: Source,
  format?: string,
): Source | string {
  const code = typeof source === 'string' ? source : new TextDecoder().decode(source);
  const rewritten = rewrite({ code, path: fileURLToPath(url), url, format });
  return rewritten === code ? source : rewritten;
}

/** CommonJS is left to the hook on `require`, which it passes next. */
function rewriteLoaded(rewrite: Rewrite, url: string, loaded: Loaded): Loaded {
  const { format, source } = loaded;
  if (!source || !format?.startsWith('module') || !url.startsWith('file:')) return loaded;
  return { ...loaded, source: rewriteSource(rewrite, url, source, format) };
}

/** Rewrites what Node's loader of ES modules reads through `fs`, and passes any other read. */
function aroundRead(rewrite: Rewrite): Around {
  const around: Around = (proceed, args) => {
    const [url] = args;
    const mayBeModule = args.length === 1 && url instanceof URL && /\.[cm]?[jt]sx?$/.test(url.pathname);
    const isForLoader =
      mayBeModule &&
      rawFrames(around, 2).some((frame) => String(frame).includes('node:internal/modules/esm/load:'));
    const read = proceed(args);
    if (!isForLoader) return read;
    const format = features.typescript && /\.[cm]?ts$/.test(url.pathname) ? 'module-typescript' : undefined;
    const rewritten = (source: unknown): Buffer =>
      Buffer.from(rewriteSource(rewrite, url.href, source as Buffer, format));
    return read instanceof Promise ? read.then(rewritten) : rewritten(read);
  };
  return around;
}

function loadRewriter(listener: Rewriter.RewriteListener): Rewrite {
  const rewriter = createRequire(__filename)(join(__dirname, 'pubscope-rewriter.js')) as typeof Rewriter;
  // A listener may load a module. Parsing that, and loading the parser for the first one, is not the listener's time.
  return (module) =>
    recorder.clock.stoppedFor(() => {
      const text = isLaunchersFile(module.path) ? module.code : rewriter.rewriteModule(module, listener);
      noteModule(module.path, text);
      return text;
    });
}

function rewriteByHooks(listener: Rewriter.RewriteListener): Rewrite {
  const rewrite = loadRewriter(listener);
  const { registerHooks } = Module as unknown as { registerHooks: (hooks: { load: Load }) => void };
  registerHooks({ load: (url, context, next) => rewriteLoaded(rewrite, url, next(url, context)) });
  return rewrite;
}

/** False where an ES module cannot be run synchronously. */
function startLoader(): boolean {
  if (!features.require_module) return false;
  const module = new Module(__filename) as unknown as { _compile(...args: string[]): void };
  module._compile(`import 'node:module';`, `${__filename}.mjs`, 'module');
  return true;
}

/**
 * Older releases have only the hooks of `register`, which start a thread and miss `require` of an ES module. Those
 * releases no longer change, and their loader reads modules through `fs`.
 */
function rewriteByReads(listener: Rewriter.RewriteListener): Rewrite {
  const rewrite = loadRewriter(listener);
  const around = aroundRead(rewrite);
  const restoreReadFileSync = intercept(fs, 'readFileSync', around);
  // The loader takes `readFileSync` for good with its first import, after which the program can have the original.
  if (startLoader()) restoreReadFileSync();
  intercept(fs.promises, 'readFile', around);
  syncBuiltinESMExports();
  // A loader may read modules by itself, as Yarn's does, and then only a later hook sees them.
  if (LOADER_FLAG.test([process.env.NODE_OPTIONS, ...process.execArgv].join(' ')))
    Module.register(THREAD_HOOK);
  return rewrite;
}

export function rewriteModules(listener: Rewriter.RewriteListener): void {
  const rewrite = hasSafeHooks(process.versions.node) ? rewriteByHooks(listener) : rewriteByReads(listener);
  // It runs after any compiler that hooks `require`.
  intercept(Module.prototype, '_compile', (proceed, args) => {
    const [code, path, format] = args as [string, string, unknown];
    return proceed(args.with(0, rewrite({ code, path, url: path, format })));
  });
}

/** Where the program has a loader, that loader's thread reads the ES modules, and so one more hook joins it there. */
export function rewriteInHooksThread(listener: Rewriter.RewriteListener): void {
  // The program's own thread has the last word on every module.
  if (hasSafeHooks(process.versions.node)) return;
  const rewrite = loadRewriter(listener);
  const load = async (url: string, context: object, next: Next<Promise<Loaded>>): Promise<Loaded> =>
    rewriteLoaded(rewrite, url, await next(url, context));
  Reflect.defineProperty(globalThis, Symbol.for(LOAD_KEY), { value: load });
  Module.register(THREAD_HOOK);
}
