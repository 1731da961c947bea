// Expects subscription-leak. Each connection subscribes to a shared feed, and stays after it has disconnected.
import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { traceEmitter } from 'pubscope';
import { Server } from 'socket.io';
import { io } from 'socket.io-client';
import { finish, hasBug } from './lib/program.js';

const feed = traceEmitter(new EventEmitter(), { name: 'feed' });
const http = createServer().listen(0, '127.0.0.1');
await once(http, 'listening');
const server = traceEmitter(new Server(http));

let visitors = 0;
server.on('connection', (socket) => {
  const forward = (score) => socket.emit('score', score);
  feed.on('score', forward); // faulty
  socket.on('disconnect', () => {
    visitors--;
    if (!hasBug) feed.off('score', forward);
  });
  visitors++;
});

for (const score of [1, 2]) {
  const client = io('http://127.0.0.1:' + http.address().port, { forceNew: true });
  const [socket] = await once(server, 'connection');
  feed.emit('score', { score, visitors });
  await new Promise((resolve) => client.once('score', resolve));
  client.close();
  await once(socket, 'disconnect');
}
await finish();
