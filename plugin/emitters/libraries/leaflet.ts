import type { Library } from '../library.ts';

export const leaflet: Library = {
  packages: ['leaflet'],
  mark: '._eventParents',
  method: 'addEventParent',
  body: /\._eventParents\b/,
};
