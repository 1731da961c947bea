import type { SourceMap } from 'magic-string';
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
): Transformed | undefined {
  const file = new SourceFile(path, code);
  try {
    for (const rewrite of rewrites) rewrite(file, options);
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
