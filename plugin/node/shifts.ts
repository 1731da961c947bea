import type { Insertion } from '../source-file.ts';

/** How the text that Node runs differs from the one that it was given. The hashes are as V8 makes them. */
export interface Shifts {
  readonly hash: string;
  readonly originalHash: string;
  readonly insertions: readonly Insertion[];
}
