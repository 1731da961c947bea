/** Said once as a plugin starts, in place of a warning about each file that guards/react-compiler.ts keeps. */
export const LATER_COMPILER_NOTICE =
  'pubscope: React Compiler runs after Pubscope here, so components and hooks are left as they are, and a publish after an `await` in one has no cause.';
