// Expects name-mismatch. The server waits for `disconnected`, and socket.io calls it `disconnect`.
import { createServer } from 'node:http';
import { finish, hasBug } from './lib/program.js';
import { traceEmitter } from 'pubscope';
import { Server } from 'socket.io';
import { io } from 'socket.io-client';

const http = createServer();
const server = traceEmitter(new Server(http));
await new Promise((listening) => http.listen(0, '127.0.0.1', listening));

await new Promise((left) => {
  server.on('connection', (socket) => {
    socket.on(hasBug ? 'disconnected' : 'disconnect', function markOffline() {}); // faulty
    socket.conn.on('close', () => setImmediate(left));
  });
  const client = io(`http://127.0.0.1:${http.address().port}`, { transports: ['websocket'] });
  client.on('connect', () => client.disconnect());
});
await finish();
