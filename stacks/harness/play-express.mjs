import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';

export const REQUESTS_PER_VISIT = 4;

/** A client on one connection, or without `keepAlive` on a new one each time. `send` resolves to `{ status, body }`. */
export function connect(url, { keepAlive = true } = {}) {
  const agent = new Agent({ keepAlive, maxSockets: 1 });
  const headers = { 'content-type': 'application/json', authorization: 'Bearer correct-horse' };
  return {
    async send(method, path, body) {
      const sent = request(new URL(path, url), { method, agent, headers }).end(JSON.stringify(body));
      const [response] = await once(sent, 'response');
      const answer = await text(response);
      return { status: response.statusCode, body: answer === '' ? undefined : JSON.parse(answer) };
    },
    close: () => agent.destroy(),
  };
}

/** One customer: looks at the products, orders, looks at the order and at the products again. */
export async function visitShop({ send }) {
  const products = await send('GET', '/products');
  const placed = await send('POST', '/orders', { product: 'sencha', quantity: 1 });
  return [products, placed, await send('GET', `/orders/${placed.body.id}`), await send('GET', '/products')];
}

/** 25 visits, an order that runs the stock low and is cancelled, and two bad requests. Returns all the answers. */
export async function playExpress(client) {
  const answers = [];
  for (let count = 0; count < 25; count++) answers.push(...(await visitShop(client)));
  for (const step of [
    ['POST', '/orders', { product: 'oolong', quantity: 5 }],
    ['DELETE', '/orders/26'],
    ['GET', '/orders/26'],
    ['POST', '/orders', { product: 'coffee' }],
    ['GET', '/stats'],
  ]) {
    answers.push(await client.send(...step));
  }
  return answers;
}
