import type { Library } from '../library.ts';

export const events: Library = {
  packages: ['events'],
  mark: '._maxListeners',
  method: 'setMaxListeners',
  body: /^[^}]*\b(Range|Type)Error\(/,
};
