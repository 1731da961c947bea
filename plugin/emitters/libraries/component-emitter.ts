import type { Library } from '../library.ts';

export const componentEmitter: Library = {
  packages: ['component-emitter', '@socket.io/component-emitter'],
  mark: '._callbacks',
  method: 'emit',
  body: /\._callbacks(\.get\(|\[["'`]\$)/,
};
