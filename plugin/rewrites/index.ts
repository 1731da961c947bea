import type { Rewrite } from '../rewrite.ts';

/** Where two wrap the same expression, the earlier is the inner one. */
export const REWRITES: readonly Rewrite[] = [];
