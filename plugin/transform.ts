import type { SourceMap } from 'magic-string';
import type { Guard } from './guard.ts';
import { GUARDS } from './guards/index.ts';
import type { PluginOptions } from './options.ts';
import type { Rewrite } from './rewrite.ts';
import { REWRITES } from './rewrites/index.ts';
import { type Insertion, ParseError, SourceFile } from './source-file.ts';

export interface Transformed {
  readonly code: string;
  /** Made when it is read, which a build with no source maps need not. */
  readonly map: SourceMap;
  readonly insertions: readonly Insertion[];
}

/** What every bundler's plugin does to a module. Undefined leaves it as it is. */
export function transform(
  path: string,
  code: string,
  options: PluginOptions,
  warn: (message: string) => void,
  rewrites: readonly Rewrite[] = REWRITES,
  guards: readonly Guard[] = GUARDS,
): Transformed | undefined {
  const file = new SourceFile(path, code);
  try {
    for (const rewrite of rewrites) rewrite(file, options);
    applyGuards(file, guards, warn);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    warn(`pubscope: ${path} could not be parsed, and is left as it is: ${error.message}`);
    return undefined;
  }
  const edited = file.edited();
  if (!edited) return undefined;
  let map: SourceMap | undefined;
  return {
    code: edited.toString(),
    get insertions() {
      return file.insertions();
    },
    get map() {
      map ??= edited.generateMap({ source: path, hires: 'boundary', includeContent: true });
      return map;
    },
  };
}

/** A file gets one warning at most, which names the first place. */
function applyGuards(file: SourceFile, guards: readonly Guard[], warn: (message: string) => void): void {
  if (!file.hasWrappings) return;
  const restored = guards.flatMap((guard) => guard(file)).filter((span) => file.restore(span));
  const first = restored.find(({ reason }) => reason !== undefined);
  if (!first) return;
  const line = file.code.slice(0, first.start).split('\n').length;
  warn(`pubscope: code at ${file.path}:${line} is not traced, because ${first.reason}.`);
}
