import { dirname, isAbsolute, relative } from 'node:path';
import { scopesDeclaring } from '../guards/scopes.ts';
import type { Rewrite } from '../rewrite.ts';
import { endOfPrologue } from './end-of-prologue.ts';
import { START_MODULE } from './start-module.ts';

/** Makes a file load the set-up before anything else. `isModule` is true if the bundler allows it no `require`. */
export const importStart =
  (isModule: boolean): Rewrite =>
  (file) => {
    const offset = endOfPrologue(file.program);
    if (offset === undefined) return;
    const specifier = JSON.stringify(specifierFrom(file.path));
    const canImport = isModule || file.program.sourceType === 'module';
    if (!canImport && scopesDeclaring(file, 'require').includes(file.program)) return;
    file.insert(offset, canImport ? `;import ${specifier};` : `;require(${specifier});`);
  };

/** Relative where it can be, since Turbopack takes no absolute path. */
function specifierFrom(importer: string): string {
  const path = relative(dirname(importer), START_MODULE);
  return isAbsolute(path) ? path : `./${path.replaceAll('\\', '/')}`;
}
