import type { Library } from '../library.ts';

export const jquery: Library = {
  packages: ['jquery'],
  mark: 'cleanData',
  method: 'Event',
  body: /\.originalEvent\b/,
};
