/** Has each module traced, and its buses named, as it loads. */
import fs from 'node:fs';
import Module, { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rawFrames } from '../instrumentation/recorder/stacks/raw-frames.ts';
import type * as Rewriter from '../plugin/node/rewrite-module.ts';
import type { Shifts } from '../plugin/node/shifts.ts';
import { isLaunchersFile } from './entry.ts';
import { type Around, intercept } from './intercept.ts';

interface Loaded {
  readonly format?: string | null;
  readonly source?: string | ArrayBuffer | Uint8Array | null;
}

type Load = (url: string, context: object, next: (url: string, context: object) => Loaded) => Loaded;
type Rewrite = (module: Rewriter.NodeModule) => string;

const { registerHooks } = Module as { registerHooks?: (hooks: { load: Load }) => void };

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
const loadHook =
  (rewrite: Rewrite): Load =>
  (url, context, next) => {
    const loaded = next(url, context);
    const { format, source } = loaded;
    if (!source || !format?.startsWith('module') || !url.startsWith('file:')) return loaded;
    return { ...loaded, source: rewriteSource(rewrite, url, source, format) };
  };

/**
 * Before 22.15, Node's only hooks run in a thread of their own, whose messages would fill the trace, and they miss
 * `require` of an ES module. Those releases no longer change, and their loader reads modules through `fs`.
 */
function rewriteReads(rewrite: Rewrite): void {
  const around: Around = (proceed, args) => {
    const [url] = args;
    const mayBeModule = args.length === 1 && url instanceof URL && /\.[cm]?[jt]sx?$/.test(url.pathname);
    const isForLoader =
      mayBeModule &&
      rawFrames(around, 2).some((frame) => String(frame).includes('node:internal/modules/esm/load:'));
    const read = proceed(args);
    if (!isForLoader) return read;
    const rewritten = (source: unknown): Buffer =>
      Buffer.from(rewriteSource(rewrite, url.href, source as Buffer));
    return read instanceof Promise ? read.then(rewritten) : rewritten(read);
  };
  intercept(fs, 'readFileSync', around);
  intercept(fs.promises, 'readFile', around);
}

/** `addShifts` is told of each module whose columns have moved. */
export function rewriteModules(
  addShifts: (shifts: Shifts) => void,
  { isHooksThread }: { isHooksThread: boolean },
): void {
  // The program's own thread has the last word on every module.
  if (isHooksThread && registerHooks) return;
  let rewrite: Rewrite = ({ code }) => code;
  // Before any ES module loads, the rewriter included: the loader then takes `readFileSync` for good.
  if (!registerHooks) rewriteReads((module) => rewrite(module));
  const rewriter = createRequire(__filename)(
    join(__dirname, '../plugin/rewrite-module.js'),
  ) as typeof Rewriter;
  rewrite = (module) =>
    isLaunchersFile(module.path) ? module.code : rewriter.rewriteModule(module, addShifts);
  if (isHooksThread) return;
  registerHooks?.({ load: loadHook(rewrite) });
  // It runs after any compiler that hooks `require`.
  intercept(Module.prototype, '_compile', (proceed, args) => {
    const [code, path, format] = args as [string, string, unknown];
    return proceed(args.with(0, rewrite({ code, path, url: path, format })));
  });
}
