import type { Library } from '../library.ts';

export const socketIoServer: Library = {
  packages: ['socket.io'],
  mark: '._serveClient',
  method: 'serveClient',
  body: /\._serveClient\b/,
};
