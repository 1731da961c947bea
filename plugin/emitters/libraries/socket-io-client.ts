import type { Library } from '../library.ts';

export const socketIoClient: Library = {
  packages: ['socket.io-client'],
  mark: '._anyListeners',
  method: 'emitEvent',
  body: /\._anyListeners\b/,
};
