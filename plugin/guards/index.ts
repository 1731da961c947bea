import type { Guard } from '../guard.ts';
import { reactCompiler } from './react-compiler.ts';
import { directEval, shadowedGlobalThis, withStatements } from './scopes.ts';

/** Those that hold under every bundler. */
export const GUARDS: readonly Guard[] = [withStatements, shadowedGlobalThis, directEval];

/** `laterCompilerMode` is React Compiler's `compilationMode`, where that compiler runs after the rewrites. */
export const guardsFor = (laterCompilerMode: string | undefined): readonly Guard[] =>
  laterCompilerMode === undefined ? GUARDS : [...GUARDS, reactCompiler(laterCompilerMode)];
