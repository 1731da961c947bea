import type { Rewrite } from '../rewrite.ts';
import { endOfPrologue } from './end-of-prologue.ts';

/** For a file that React Compiler has seen as it was written, and would see again after the rewrites. */
export const skipReactCompiler: Rewrite = (file) => {
  const offset = endOfPrologue(file.program);
  if (offset !== undefined) file.insert(offset, `'use no memo';`);
};
