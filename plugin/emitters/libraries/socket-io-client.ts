import type { Library } from '../library.ts';

export const socketIoClient: Library = {
  packages: ['socket.io-client'],
  mark: 'listenersAny',
  method: 'emitEvent',
  body: /\.emit\.apply\(this/,
};
