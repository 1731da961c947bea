// The adapters for packages that only this suite installs. instrumentation/emitters/faults.test.ts has the others.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { EventEmitter, Injector, output, runInInjectionContext } from '@angular/core';
import { jQueryFactory } from 'jquery/factory';
import { JSDOM } from 'jsdom';
import { Server } from 'socket.io';
import { io } from 'socket.io-client';
import { afterAll, expect, test } from 'vitest';
import { harmfulFaults } from '../instrumentation/emitters/testing/inject-faults.ts';
import { traceEmitter } from '../instrumentation/index.ts';
import { freshRecorder } from '../instrumentation/testing/recorded.ts';

freshRecorder();

const tracedIf = (trace, bus) => (trace ? traceEmitter(bus) : bus);

const { window } = new JSDOM();
const jQuery = {
  make: (trace) => tracedIf(trace, jQueryFactory(window))('<p>'),
  on: (bus, listener) => bus.on('a', listener),
  off: (bus, listener) => bus.off('a', listener),
};

const angular = {
  on: (bus, listener) => bus.subscribe(listener),
  emit: (bus, data) => bus.emit(data),
  off: (_, __, handle) => handle.unsubscribe(),
  reportsErrors: true,
};

const http = createServer();
const server = new Server(http);
await once(http.listen(0, '127.0.0.1'), 'listening');
afterAll(() => server.close());

/** A new connection, in the place of the last. One end is traced, and `to` is the end that listens. */
function connection(tracedEnd, to) {
  let client;
  return {
    title: `socket.io's ${tracedEnd}, ${tracedEnd === to ? 'receiving' : 'sending'}`,
    async make(trace) {
      client?.close();
      client = io(`http://127.0.0.1:${http.address().port}`, { transports: ['websocket'], forceNew: true });
      const [[socket]] = await Promise.all([once(server, 'connection'), once(client, 'connect')]);
      const ends = { client, server: socket };
      tracedIf(trace, ends[tracedEnd]);
      ends[to].onAny(() => {}).on('done', (acknowledge) => acknowledge());
      return { receiver: ends[to], sender: ends[to] === client ? socket : client };
    },
    on: ({ receiver }, listener) => receiver.on('a', listener),
    async emit({ sender }, data) {
      sender.emit('a', data);
      await sender.timeout(10_000).emitWithAck('done');
    },
    off: ({ receiver }, listener) => receiver.off('a', listener),
    reportsErrors: true,
  };
}

test.each([
  { title: 'jQuery', ...jQuery, emit: (bus, data) => bus.trigger('a', data) },
  {
    title: 'jQuery, with a native event',
    ...jQuery,
    emit: (bus) => bus[0].dispatchEvent(new window.Event('a')),
    reportsErrors: true,
  },
  { title: "Angular's EventEmitter", ...angular, make: (trace) => tracedIf(trace, new EventEmitter()) },
  {
    title: "Angular's output()",
    ...angular,
    make: (trace) => tracedIf(trace, runInInjectionContext(Injector.create({ providers: [] }), output)),
  },
  ...['client', 'server'].flatMap((end) => [connection(end, 'client'), connection(end, 'server')]),
])('$title: a fault at any point of recording leaves the app’s calls intact', async (subject) => {
  expect(await harmfulFaults(subject)).toEqual([]);
});
