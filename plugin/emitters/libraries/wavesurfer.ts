import type { Library } from '../library.ts';

/** The base class of its player, plugins and regions, from version 7. */
export const wavesurfer: Library = {
  packages: ['wavesurfer.js'],
  mark: 'unAll(',
  method: 'unAll',
  body: /^[^}]*this\.listeners\s*=/,
  hasUsualMethods: true,
};
