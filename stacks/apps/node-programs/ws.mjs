// A chat over ws: text, binary, a ping, both styles of listener, and a frame that is too large.
import { EventEmitter, once } from 'node:events';
import { WebSocket, WebSocketServer } from 'ws';

const chat = new EventEmitter();
const server = new WebSocketServer({ host: '127.0.0.1', port: 0, maxPayload: 100, perMessageDeflate: true });
server.on('connection', (socket) => {
  const relay = (data, binary) => socket.send(data, { binary });
  chat.on('app:said', relay);
  socket.on('message', (data, isBinary) => chat.emit('app:said', data, isBinary));
  socket.on('error', ({ code }) => console.log('refused', code));
  socket.once('close', () => chat.off('app:said', relay));
});
await once(server, 'listening');

const client = new WebSocket(`ws://127.0.0.1:${server.address().port}`);
const show = ({ data }) => console.log('heard', data);
client.addEventListener('message', show);
client.addEventListener('message', show);
client.onclose = ({ code }) => (process.exitCode = code - 1000);
await once(client, 'open');
for (const data of ['hello', Buffer.from([1, 2])]) {
  client.send(data);
  await once(client, 'message');
}
client.removeEventListener('message', show);
client.ping('there?');
console.log('pong', String(await once(client, 'pong')), client.listenerCount('message'), client.onclose.name);
const [served] = server.clients;
// `once` would reject on the error that comes first.
const servedClosed = new Promise((resolve) => served.on('close', resolve));
client.send('x'.repeat(1000));
await Promise.all([once(client, 'close'), servedClosed]);
server.close();
await once(server, 'close');
console.log('listeners left', chat.listenerCount('app:said'));
