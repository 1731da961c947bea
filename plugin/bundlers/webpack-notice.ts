import { statSync } from 'node:fs';
import { join } from 'node:path';
import { IMPORTS_TRACER, isTracerEntry, tracedBuildNotice } from '../traced-build-notice.ts';

interface Hook<Value> {
  tap(name: string, callback: (value: Value) => void): void;
}

interface Compilation {
  readonly hooks: { readonly finishModules: Hook<Iterable<{ identifier(): string }>> };
  getAssets(): readonly { readonly name: string }[];
}

export interface EmittingCompiler {
  readonly outputFileSystem: unknown;
  readonly outputPath: string;
  readonly hooks: { readonly thisCompilation: Hook<Compilation>; readonly afterEmit: Hook<Compilation> };
}

const EXTERNAL = /^external .*"pubscope"/;

/** Prints the notice when webpack or Rspack has written the tracer, or an import of it, to disk. */
export function noticeInWebpack(compiler: EmittingCompiler): void {
  const includesTracer = tracedBuildNotice();
  const importsTracer = tracedBuildNotice(IMPORTS_TRACER);
  const disk = compiler.outputFileSystem;
  const startTime = Date.now();
  let notice: (() => void) | undefined;

  compiler.hooks.thisCompilation.tap('pubscope', ({ hooks }) =>
    hooks.finishModules.tap('pubscope', (modules) => {
      // An identifier may end in the module's type or layer.
      const names = Array.from(modules, (module) => module.identifier());
      if (names.some((name) => name.split('|').some(isTracerEntry))) notice = includesTracer;
      else notice = names.some((name) => EXTERNAL.test(name)) ? importsTracer : undefined;
    }),
  );

  // A dev server swaps the file system for one in memory, and with `writeToDisk` it copies the files out of that.
  const isWritten = ({ name }: { name: string }): boolean =>
    modifiedTime(join(compiler.outputPath, name.replace(/\?.*/, ''))) >= startTime;
  compiler.hooks.afterEmit.tap('pubscope', (compilation) => {
    if (notice && (compiler.outputFileSystem === disk || compilation.getAssets().some(isWritten))) notice();
  });
}

function modifiedTime(path: string): number {
  try {
    return statSync(path).mtimeMs;
  } catch {
    return 0;
  }
}
