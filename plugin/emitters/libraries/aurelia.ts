import type { Library } from '../library.ts';

export const aurelia: Library = {
  packages: ['aurelia-event-aggregator', '@aurelia/kernel'],
  mark: '.eventLookup',
  method: 'subscribeOnce',
  body: /\.dispose\(/,
};
