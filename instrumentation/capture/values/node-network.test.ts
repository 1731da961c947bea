import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import { expect, onTestFinished, test } from 'vitest';
import { captured, freshRecorder } from '../../testing/recorded.ts';

freshRecorder();

const instance = (name, fields) => ({ $type: 'Object', class: name, fields });
const stateOf = (object) => Reflect.ownKeys(object).map((key) => [key, object[key] === null]);

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

test('an HTTP exchange is a few fields, with no header or query, and is left as it was', async () => {
  const server = http.createServer();
  const client = http.get(`${await listen(server)}/cart?k=plum`, { auth: 'kim:plum', agent: false });
  const [request, response] = await once(server, 'request');
  // As express does, with a getter of the app's besides.
  const url = { get: () => expect.unreachable() };
  Object.setPrototypeOf(request, Object.create(http.IncomingMessage.prototype, { url }));
  const objects = [request, response, client, request.socket, server];
  const before = objects.map(stateOf);
  const shown = instance('IncomingMessage', { method: 'GET', url: '/cart?…' });
  expect(captured(objects)).toEqual([
    shown,
    instance('ServerResponse', { statusCode: 200, req: shown }),
    instance('ClientRequest', { method: 'GET', host: '127.0.0.1', path: '/cart?…' }),
    instance('Socket', { readyState: 'open', bytesRead: request.socket.bytesRead }),
    instance('Server', { listening: true }),
  ]);
  expect(objects.map(stateOf)).toEqual(before);

  response.writeHead(404).end();
  const [answer] = await once(client, 'response');
  expect(captured(answer.resume())).toEqual(instance('IncomingMessage', { statusCode: 404 }));
});

test('so is an HTTP/2 exchange', async () => {
  const server = http2.createServer();
  const session = http2.connect(await listen(server));
  onTestFinished(() => void session.destroy());
  const stream = session.request({ ':path': '/cart', cookie: 'plum' });
  const [request, response] = await once(server, 'request');
  const shown = instance('Http2ServerRequest', { method: 'GET', url: '/cart' });
  expect(captured([request, response, stream, session, request.socket])).toEqual([
    shown,
    instance('Http2ServerResponse', { statusCode: 200, req: shown }),
    instance('ClientHttp2Stream', { id: 1, closed: false }),
    instance('ClientHttp2Session', { closed: false }),
    instance('Socket', expect.objectContaining({ readyState: expect.any(String) })),
  ]);
  response.end();
  await once(stream.resume(), 'close');
});

test("an app's own class called Socket keeps its fields", () => {
  class Socket {
    room = 'lobby';
  }
  expect(captured(new Socket())).toEqual(instance('Socket', { room: 'lobby' }));
});
