import type { Library } from '../library.ts';

export const tinyEmitter: Library = {
  packages: ['tiny-emitter'],
  mark: '.ctx',
  method: 'emit',
  body: /this\.e\s*\|\|/,
};
