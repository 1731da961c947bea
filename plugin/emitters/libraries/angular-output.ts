import type { Library } from '../library.ts';

/** What `output()` returns. Angular's `EventEmitter` is a subject of RxJS. */
export const angularOutput: Library = {
  packages: ['@angular/core'],
  mark: '.destroyRef',
  method: 'emit',
  body: /^[^}]*this\.destroyed\b/,
};
