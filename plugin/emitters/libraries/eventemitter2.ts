import type { Library } from '../library.ts';

export const eventemitter2: Library = {
  packages: ['eventemitter2'],
  mark: 'listenersAny',
  method: 'listenersAny',
  body: /\._all\b/,
};
