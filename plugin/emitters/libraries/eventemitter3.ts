import type { Library } from '../library.ts';

export const eventemitter3: Library = {
  packages: ['eventemitter3'],
  mark: '._events',
  method: 'emit',
  body: /\._events\[[\w$]+][^]*\.fn\b/,
};
