import type { Library } from '../library.ts';

export const pubsubJs: Library = {
  packages: ['pubsub-js'],
  mark: '.immediateExceptions',
  method: 'publishSync',
  body: /\.immediateExceptions\b/,
};
