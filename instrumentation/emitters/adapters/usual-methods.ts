/** Buses of no known library, whose methods have the usual names. */
import { byMethods } from '../by-methods/by-methods.ts';

export const onAndEmit = byMethods({
  publish: 'emit',
  subscribe: ['on', 'addListener', 'addEventListener', 'prependListener'],
  unsubscribe: ['off', 'removeListener', 'removeEventListener', 'removeAllListeners', 'offAll'],
  once: ['once', 'prependOnceListener'],
});

export const publishAndSubscribe = byMethods({
  publish: 'publish',
  subscribe: 'subscribe',
  unsubscribe: ['unsubscribe', 'unsubscribeAll'],
});
