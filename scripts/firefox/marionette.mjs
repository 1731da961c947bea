import { connect } from 'node:net';

/** Firefox's own remote protocol, framed as `LENGTH:JSON`. Resolves to `send(command, params)` once it has greeted. */
export function connectMarionette(port) {
  const socket = connect(port, '127.0.0.1');
  const waiting = new Map();
  let buffer = Buffer.alloc(0);
  let lastId = 0;

  const send = (command, params = {}) =>
    new Promise((resolve, reject) => {
      const id = ++lastId;
      const text = JSON.stringify([0, id, command, params]);
      waiting.set(id, { resolve, reject });
      socket.write(`${Buffer.byteLength(text)}:${text}`, (error) => error && reject(error));
    });

  function takeMessage() {
    const colon = buffer.indexOf(':');
    if (colon < 0) return undefined;
    const end = colon + 1 + Number(buffer.subarray(0, colon));
    if (buffer.length < end) return undefined;
    const message = JSON.parse(buffer.subarray(colon + 1, end));
    buffer = buffer.subarray(end);
    return message;
  }

  function settle([, id, error, result]) {
    const { resolve, reject } = waiting.get(id);
    waiting.delete(id);
    if (error) reject(new Error(error.message));
    else resolve(Array.isArray(result) ? result : result?.value);
  }

  return new Promise((greeted, failed) => {
    socket.on('error', failed);
    socket.on('close', () => {
      const gone = new Error('Firefox has gone.');
      failed(gone);
      for (const { reject } of waiting.values()) reject(gone);
    });
    socket.on('data', (chunk) => {
      buffer = Buffer.concat([buffer, chunk]);
      for (let message = takeMessage(); message; message = takeMessage()) {
        if (Array.isArray(message)) settle(message);
        else greeted(send);
      }
    });
  });
}
