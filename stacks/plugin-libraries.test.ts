import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { JSDOM } from 'jsdom';
import { expect, onTestFinished, test, vi } from 'vitest';
import { setUp } from '../instrumentation/set-up.ts';
import { freshRecorder, recorded } from '../instrumentation/testing/recorded.ts';
import { publishLines, rewritten, runRewritten } from '../plugin/testing/run-rewritten.ts';

freshRecorder();

const from = import.meta.dirname;
const require = createRequire(import.meta.url);

/** Runs a library's build as a script of a page that shares this realm's hooks. */
function pageWith(file) {
  const path = `${from}/${file}`;
  const { window } = new JSDOM('<button id="save"></button>', { runScripts: 'outside-only' });
  onTestFinished(() => window.close());
  setUp({ thin: false });
  window.__pubscope = globalThis.__pubscope;
  // Phaser probes a canvas while it loads, and jsdom draws nothing.
  const context = { fillRect() {}, putImageData() {}, getImageData: () => ({ data: [] }) };
  window.HTMLCanvasElement.prototype.getContext = () => context;
  window.eval(rewritten(path, readFileSync(path, 'utf8')));
  return window;
}

function heard() {}

test.each(['phaser.js', 'phaser.min.js'])('the eventemitter3 inside %s is traced', (file) => {
  const { Phaser } = pageWith(`node_modules/phaser/dist/${file}`);
  const own = new Phaser.Events.EventEmitter();
  own.on('saved', heard).emit('saved');
  // It extends the parent of Phaser's own emitter.
  new Phaser.Input.Keyboard.Key({}, 65).on('down', heard).emit('down');
  expect(publishLines().map((line) => line.replace(/^\S+ /, ''))).toEqual(['saved: heard', 'down: heard']);
});

test.each([
  'node_modules/jquery3/dist/jquery.js',
  'node_modules/jquery3/dist/jquery.slim.min.js',
  '../node_modules/todomvc/examples/backbone/bower_components/jquery/jquery.js',
  '../node_modules/jquery/dist/jquery.js',
  '../node_modules/jquery/dist/jquery.min.js',
])('%s is traced', (file) => {
  pageWith(file).$('#save').on('saved', heard).trigger('saved');
  expect(publishLines()).toEqual(['$(button#save) saved: heard']);
});

test.each([
  `import EventBus from 'diagram-js/lib/core/EventBus'; const bus = new EventBus();`,
  `import EventBus from 'diagram-js/lib/core/EventBus';
   traceEmitter(EventBus.prototype, { methods: { publish: 'fire', subscribe: 'on', unsubscribe: 'off', once: 'once' } });
   const bus = new EventBus();`,
])('diagram-js’s bus is traced once, from its first subscription: %s', async (made) => {
  await runRewritten(`${made} bus.on('saved', 500, heard); bus.fire('saved'); bus.fire('diagram.destroy')`, {
    from,
  });
  expect(publishLines()).toEqual(['bus saved: heard', expect.stringMatching(/^bus diagram.destroy: .+/)]);
  expect(recorded().publishes.filter((each) => each.untraced !== undefined)).toEqual([]);
});

test.each(['rxjs6', 'rxjs6/index.js', 'rxjs6/bundles/rxjs.umd.min.js'])('%s is traced', async (file) => {
  await runRewritten(
    `const { ReplaySubject } = require('${file}');
    const saved$ = new ReplaySubject(); saved$.subscribe(heard); saved$.next(1);`,
    { from },
  );
  expect(publishLines()).toEqual(['saved$ saved$: heard']);
});

test('Angular’s two kinds of output are traced, and named after their fields', async () => {
  await runRewritten(
    `import { EventEmitter, Injector, output, runInInjectionContext, ɵɵdefineComponent } from '@angular/core';
    class Card { saved = new EventEmitter(); closed = output() }
    const card = runInInjectionContext(Injector.create({ providers: [] }), () => new Card());
    for (const each of [card.saved, card.closed]) { each.subscribe(heard); each.emit(1) }`,
    { from },
  );
  expect(publishLines()).toEqual(['saved saved: heard', 'closed closed: heard']);
});

test.each([
  ['./node_modules/socket.io-client/dist/socket.io.min.js', 'io(url, options)', 'socket'],
  ['socket.io-client', 'io(url, options)', 'socket'],
  ['./node_modules/socket.io-client/dist/socket.io.js', 'io(url, options)', 'socket'],
  [
    './node_modules/socket.io-client/dist/socket.io.esm.min.js',
    `traceEmitter(io(url, options), { name: 'chat' })`,
    'chat',
  ],
])('socket.io’s server and %s record each message once', async (client, socket, name) => {
  const http = createServer();
  await new Promise((resolve) => http.listen(0, '127.0.0.1', resolve));
  // The builds for browsers take it from the global object, where Node 20 has none.
  vi.stubGlobal('WebSocket', require('ws'));
  vi.stubGlobal('self', globalThis);
  onTestFinished(() => void vi.unstubAllGlobals());
  const app = await runRewritten(
    `import { Server } from 'socket.io'; import { io } from '${client}';
    const server = new Server(http, { serveClient: false });
    server.on('connection', (peer) => peer.on('ask', function answer() { peer.emit('told') }));
    const options = { transports: ['websocket'] };
    const client = ${socket};
    export const done = new Promise((resolve) => client.on('told', function hear() { resolve() }));
    client.onAny(function coming() {}).onAnyOutgoing(function going() {});
    client.emit('ask');
    export const close = () => (client.close(), server.close());`,
    {
      from,
      external: ['ws', 'engine.io', 'debug'],
      globals: { http, url: `http://127.0.0.1:${http.address().port}` },
    },
  );
  onTestFinished(app.close);
  await app.done;
  expect(publishLines().filter((line) => / (ask|told):/.test(line))).toEqual([
    `${name} (outgoing) ask: (sent to the server), going`,
    'server socket (incoming) ask: answer',
    'server socket (outgoing) told: (sent to the client)',
    `${name} (incoming) told: coming, hear`,
  ]);
});
