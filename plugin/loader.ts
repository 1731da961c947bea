/** The loader that webpack, Rspack and Turbopack run. */
import { composeMaps } from './bundlers/compose-maps.ts';
import { importStart } from './bundlers/import-start.ts';
import { LOADER, type LoaderOptions, pluginOptionsOf } from './bundlers/loader-options.ts';
import { skipReactCompiler } from './bundlers/skip-react-compiler.ts';
import { isOwnFile, START_MODULE, startModuleText } from './bundlers/start-module.ts';
import { guardsFor } from './guards/index.ts';
import { REWRITES } from './rewrites/index.ts';
import { transform } from './transform.ts';

type SourceMap = object | string | null | undefined;

interface LoaderContext {
  readonly resourcePath: string;
  readonly loaders: readonly { readonly path: string }[];
  readonly loaderIndex: number;
  readonly sourceMap?: boolean;
  /** Turbopack tells no type. */
  readonly _module?: { readonly type?: string };
  getOptions(): LoaderOptions;
  emitWarning(warning: Error): void;
  callback(error: null, code: string, map?: SourceMap, meta?: unknown): void;
}

/** Next.js runs this file before any of the app's, in both routers. It loads the app's `instrumentation-client`. */
const NEXT_START = /[\\/]next[\\/]dist[\\/](esm[\\/])?lib[\\/]require-instrumentation-client\.js$/;

export default function loader(this: LoaderContext, code: string, map?: SourceMap, meta?: unknown): void {
  const path = this.resourcePath;
  const loaderOptions = this.getOptions();
  const options = pluginOptionsOf(loaderOptions);
  if (path === START_MODULE) return this.callback(null, startModuleText(options));
  if (!isDue(this)) return this.callback(null, code, map, meta);

  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(message);
  const rewritten = transform(
    path,
    code,
    options,
    warn,
    REWRITES,
    guardsFor(loaderOptions.laterCompilerMode),
  );
  const isModule = this._module?.type === 'javascript/esm' || /\.m[jt]s$/.test(path);
  const mayRunFirst = loaderOptions.mayRunFirst || NEXT_START.test(path);
  // Of two insertions at one place the later comes first, as a directive must.
  const openings = [importStart(isModule), ...(loaderOptions.isCompiledTwice ? [skipReactCompiler] : [])];
  // A pass of its own, or another rewrite's wrapping of the first statement would take in the import.
  const started = mayRunFirst
    ? transform(path, rewritten?.code ?? code, options, warn, openings, [])
    : undefined;
  for (const message of warnings) this.emitWarning(warning(message));

  const result = started ?? rewritten;
  if (!result) return this.callback(null, code, map, meta);
  // `meta` is left behind, since it may hold a syntax tree of the earlier text.
  if (this.sourceMap === false) return this.callback(null, result.code);
  const steps = [rewritten, started].filter((step) => step !== undefined);
  this.callback(
    null,
    result.code,
    steps.reduce<SourceMap>((earlier, step) => composeMaps(step, earlier), map),
  );
}

function isDue({ resourcePath, _module, loaders, loaderIndex }: LoaderContext): boolean {
  // A script can be an asset too, as with `?raw`.
  const isCode = _module?.type?.startsWith('javascript/') ?? true;
  // vue-loader writes a file's loaders into the request for each of its blocks, where the rule adds this one again.
  const runsAgainLater = loaders.slice(0, loaderIndex).some(({ path }) => path === LOADER);
  return isCode && !runsAgainLater && !isOwnFile(resourcePath);
}

/** The bundlers would print its stack, which says nothing about the file. */
const warning = (message: string): Error => Object.assign(new Error(message), { stack: '' });
