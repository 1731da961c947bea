import type { Library } from '../library.ts';

/** `Subject`, which every other kind of subject extends. */
export const rxjs: Library = {
  packages: ['rxjs'],
  mark: 'asObservable',
  method: 'asObservable',
  body: /\.source\s*=\s*this\b/,
};
