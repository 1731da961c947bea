import type { Library } from '../library.ts';

export const nanoevents: Library = {
  packages: ['nanoevents'],
  mark: 'this.events[',
  method: 'emit',
  body: /this\.events\[[\w$]+]\s*\|\|\s*\[]/,
};
