import type { Rewrite } from '../rewrite.ts';
import { markCalls } from './mark-calls.ts';

/** Where two wrap the same expression, the earlier is the inner one. */
export const REWRITES: readonly Rewrite[] = [markCalls];
