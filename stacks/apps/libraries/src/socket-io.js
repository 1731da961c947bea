import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { Server } from 'socket.io';
import { io, Socket } from 'socket.io-client';
import { log, options, report, trace } from './tracing.js';

const byPrototype = options[0] === 'prototype';
if (byPrototype) [Server.prototype, Socket.prototype].forEach((each) => trace(each));
if (options[0] === 'instance, after every EventEmitter') trace(EventEmitter.prototype);
const http = createServer();
const server = new Server(http);
if (!byPrototype) trace(server);
const chat = server.of('/chat');
chat.on('connection', function welcome(client) {
  client.onAny(function audit(name) {
    log.push(['audit', name]);
  });
  client.on('ask', function answer(question, acknowledge) {
    chat.to(client.id).emit('news', 1);
    client.emit('news', 2);
    acknowledge(`${question}!`);
  });
});
await once(http.listen(0, '127.0.0.1'), 'listening');

const socket = io(`http://127.0.0.1:${http.address().port}/chat`, { transports: ['websocket'] });
if (!byPrototype) trace(socket);
function show(news) {
  log.push(['show', news, this === socket]);
}
socket.on('news', show);
socket.once('news', function showOnce(news) {
  log.push(['once', news]);
});
socket.onAny(function anything(name) {
  log.push(['any', socket.listeners(name)[0] === show]);
});
socket.onAnyOutgoing(function leaving(name) {
  log.push(['leaving', name, this === socket]);
});
log.push(await socket.emitWithAck('ask', 'why'));
socket.off('news', show).offAny();
await report();
socket.close();
await server.close();
