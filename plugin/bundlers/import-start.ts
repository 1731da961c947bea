import { dirname, isAbsolute, relative } from 'node:path';
import type { Program } from 'oxc-parser';
import type { Rewrite } from '../rewrite.ts';
import { START_MODULE } from './start-module.ts';

/** Makes a file load the set-up before anything else. `isModule` is true if the bundler allows it no `require`. */
export const importStart =
  (isModule: boolean): Rewrite =>
  (file) => {
    const offset = endOfPrologue(file.program);
    if (offset === undefined) return;
    const specifier = JSON.stringify(specifierFrom(file.path));
    const canImport = isModule || file.program.sourceType === 'module';
    file.insert(offset, canImport ? `;import ${specifier};` : `;require(${specifier});`);
  };

/** Directives such as 'use client', and comments such as `@jsxImportSource`, count only while they come first. */
function endOfPrologue({ body }: Program): number | undefined {
  const first = body.find((statement) => !('directive' in statement && statement.directive));
  if (!first) return undefined;
  // Decorators may stand before `export`, and so outside their statement's span.
  const declared = 'declaration' in first ? first.declaration : undefined;
  const [decorator] = declared?.type === 'ClassDeclaration' ? declared.decorators : [];
  return Math.min(first.start, decorator?.start ?? Infinity);
}

/** Relative where it can be, since Turbopack takes no absolute path. */
function specifierFrom(importer: string): string {
  const path = relative(dirname(importer), START_MODULE);
  return isAbsolute(path) ? path : `./${path.replaceAll('\\', '/')}`;
}
