import type { Library } from '../library.ts';

/** The `Uppy` class, and not the emitter in its private field, which writes to the listeners that it calls. */
export const uppy: Library = {
  packages: ['@uppy/core'],
  mark: 'checkIfFileAlreadyExists(',
  method: 'checkIfFileAlreadyExists',
  body: /\bthis\.getState\(\)/,
  hasUsualMethods: true,
};
