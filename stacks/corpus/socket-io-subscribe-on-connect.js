// Expects subscription-leak. A client subscribes in its connect handler, which runs again on reconnecting.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { traceEmitter } from 'pubscope';
import { Server } from 'socket.io';
import { io } from 'socket.io-client';
import { finish, hasBug } from './lib/program.js';

const http = createServer().listen(0, '127.0.0.1');
await once(http, 'listening');
const server = new Server(http);
const socket = traceEmitter(io('http://127.0.0.1:' + http.address().port, { reconnectionDelay: 10 }));

const lines = [];
if (!hasBug) socket.on('line', (line) => lines.push(line));
socket.on('connect', () => {
  if (hasBug) socket.on('line', (line) => lines.push(line)); // faulty
  socket.emit('hello');
});

const [first] = await once(server, 'connection');
await once(first, 'hello');
first.conn.close();
const [second] = await once(server, 'connection');
second.emit('line', 'welcome back');
await new Promise((resolve) => socket.once('line', resolve));
await finish();
