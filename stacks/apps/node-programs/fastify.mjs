// A server with Fastify's own logger, which is pino: a good request, a bad one and a failing one.
import { EventEmitter } from 'node:events';
import Fastify from 'fastify';
import pino from 'pino';

const orders = new EventEmitter();
const app = Fastify({ logger: true });
const schema = { body: { type: 'object', required: ['item'] } };

orders.on('app:placed', ({ item }) => {
  if (item === 'moon') throw new Error('not in stock');
  app.log.info({ item }, 'placed');
});
app.post('/orders', { schema }, async ({ body }) => ({ wasHeard: orders.emit('app:placed', body) }));

const address = await app.listen({ host: '127.0.0.1', port: 0 });
app.log.info({ writer: app.log[pino.symbols.streamSym].constructor.name }, 'ready');
const answers = [];
for (const order of [{ item: 'hat' }, {}, { item: 'moon' }]) {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(`${address}/orders`, { method: 'POST', headers, body: JSON.stringify(order) });
  answers.push([response.status, await response.json()]);
}
await app.close();
app.log.info({ answers }, 'closed');
