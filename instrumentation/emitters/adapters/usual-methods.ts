import type { Adapter } from '../adapter.ts';
import { byMethods } from '../by-methods/by-methods.ts';
import { guessMethods } from '../by-methods/guess-methods.ts';
import { Tracing } from '../tracing.ts';

/** A bus of no known library, whose methods have the usual names. */
export const usualMethods: Adapter = {
  recognises: (target) => guessMethods(target) !== undefined,
  trace({ target, named }) {
    const guess = guessMethods(target)!;
    byMethods(guess.methods).trace(new Tracing(target, { named: named ?? guess.named }));
  },
};
