import type { Library } from '../library.ts';

/** The root, since Backbone copies its methods onto each of its classes. */
export const backbone: Library = {
  packages: ['backbone'],
  mark: 'emulateJSON',
  method: 'sync',
  body: /\bemulateHTTP\b/,
};
