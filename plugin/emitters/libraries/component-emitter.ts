import type { Library } from '../library.ts';

export const componentEmitter: Library = {
  packages: ['component-emitter', '@socket.io/component-emitter'],
  mark: 'hasListeners',
  method: 'emit',
  body: /this\.(_callbacks\.get\(|[\w$]+\[["'`]\$["'`]\s*\+|_callbacks\[`\$)/,
};
