/** Turbopack runs Babel and React Compiler after all the loaders that a configuration names, and so after Pubscope's. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isNextBefore, requireFromNext } from './installed-next.ts';
import type { NextConfig } from './next-config.ts';

const BABEL_FILES = ['.js', '.json', '.mjs', '.cjs']
  .flatMap((ending) => [`.babelrc${ending}`, `babel.config${ending}`])
  .concat('.babelrc');

const babelFile = (): string | undefined => BABEL_FILES.find((name) => existsSync(name));

/** The compiler's `compilationMode`. Undefined if the app does not use the compiler. */
export function compilerMode(config: NextConfig): string | undefined {
  const options = config.reactCompiler ?? config.experimental?.reactCompiler;
  if (options) return (options === true ? undefined : options.compilationMode) ?? 'infer';
  const file = babelFile();
  const text = file === undefined ? '' : readFileSync(file, 'utf8');
  if (!/react.?compiler/i.test(text)) return undefined;
  return /compilationMode\W+(all|annotation)\b/.exec(text)?.[1] ?? 'infer';
}

type GetLoader = (
  options: unknown,
  folder: string,
  isServer: boolean,
  exclude: undefined,
  isDev: boolean,
) => unknown;

/**
 * The loader with which Next.js 16 runs the compiler. Run before Pubscope's, it lets components be rewritten too, and
 * the compiler's usual turn is skipped. Undefined where that turn might do something else than this loader does.
 */
export function compilerLoader({ reactCompiler, experimental }: NextConfig, isDevelopment: boolean): unknown {
  const isUsualLoader =
    !experimental?.turbopackRustReactCompiler &&
    experimental?.turbopackUseBuiltinBabel !== false &&
    !babelFile();
  if (!reactCompiler || !isUsualLoader || !process.env.TURBOPACK || isNextBefore('16')) return undefined;
  // The loader's options depend on the project's folder, which `next dev FOLDER` does not make the current one.
  if (!readdirSync('.').some((name) => name.startsWith('next.config.'))) return undefined;
  const exported = requireFromNext('dist/build/get-babel-loader-config.js') as
    | { getReactCompilerLoader?: GetLoader }
    | undefined;
  const getLoader = exported?.getReactCompilerLoader;
  // It is no public function, and has had other parameters.
  if (getLoader?.length !== 5) return undefined;
  try {
    // Turbopack refuses options that JSON would change, such as one that is undefined.
    return JSON.parse(
      JSON.stringify(getLoader(reactCompiler, process.cwd(), false, undefined, isDevelopment)),
    );
  } catch {
    // The compiler is not installed, which Next.js reports itself.
    return undefined;
  }
}
