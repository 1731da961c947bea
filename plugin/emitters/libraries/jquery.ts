import type { Library } from '../library.ts';

/** `noConflict` comes last, when all that the adapter replaces is there. */
export const jquery: Library = {
  packages: ['jquery'],
  mark: 'cleanData',
  method: 'noConflict',
  body: /^[^}]*\.\$\s*===/,
};
