import { readFileSync } from 'node:fs';
import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { freshRecorder, recorded } from '../../instrumentation/testing/recorded.ts';
import { publishLines, rewritten, runRewritten } from '../testing/run-rewritten.ts';

freshRecorder();

const PACKAGES = `${import.meta.dirname}/../../node_modules`;
const ON_EMIT = `bus.on('saved', heard); bus.emit('saved', 1);`;
const CLASS = `const Emitter = lib.default ?? lib; const bus = new Emitter(); ${ON_EMIT}`;
const FACTORY = `const make = lib.default ?? lib.createNanoEvents ?? lib; const [bus] = [make()]; ${ON_EMIT}`;
const SUBJECT = `const saved = new lib.BehaviorSubject(0); saved.subscribe(heard); saved.next(1);`;
const BACKBONE = `const bus = new lib.Model(); bus.on('saved', heard); bus.trigger('saved');`;
const LEAFLET = `const bus = new lib.Layer(); bus.addEventListener('saved', heard); bus.fire('saved');`;
const AURELIA = `const bus = new lib.EventAggregator(); bus.subscribe('saved', heard); bus.publish('saved');`;

/** As much of a page as Leaflet asks for while it loads. */
const element = () => ({ style: {} });
const page = {
  window: { screen: {}, addEventListener() {}, removeEventListener() {} },
  document: { documentElement: element(), createElement: element },
  navigator: { userAgent: '', platform: '' },
};

test.each([
  ['events/events.js', CLASS],
  ['eventemitter3/index.js', CLASS],
  ['eventemitter3/dist/eventemitter3.esm.js', CLASS],
  ['eventemitter3/dist/eventemitter3.esm.min.js', CLASS],
  ['eventemitter3/dist/eventemitter3.umd.min.js', CLASS],
  ['eventemitter2/lib/eventemitter2.js', CLASS],
  ['mitt/dist/mitt.mjs', FACTORY],
  ['mitt/dist/mitt.js', FACTORY],
  ['mitt/dist/mitt.umd.js', FACTORY],
  ['nanoevents/index.js', FACTORY],
  ['tiny-emitter/index.js', CLASS],
  ['tiny-emitter/dist/tinyemitter.min.js', CLASS],
  ['component-emitter/index.js', CLASS],
  ['component-emitter1/index.js', `const bus = lib({}); ${ON_EMIT}`],
  ['emittery/index.js', CLASS],
  ['emittery2/index.js', CLASS],
  ['rxjs/dist/cjs/internal/BehaviorSubject.js', SUBJECT],
  ['rxjs/dist/esm/internal/BehaviorSubject.js', SUBJECT],
  ['rxjs/dist/esm5/internal/BehaviorSubject.js', SUBJECT],
  ['rxjs/dist/bundles/rxjs.umd.min.js', SUBJECT],
  ['backbone/backbone.js', BACKBONE],
  ['backbone/backbone-min.js', BACKBONE],
  [
    'pubsub-js/src/pubsub.js',
    `const { subscribe, publishSync } = lib; subscribe('saved', heard); publishSync('saved');`,
  ],
  ['leaflet/dist/leaflet-src.esm.js', LEAFLET],
  ['leaflet/dist/leaflet.js', LEAFLET],
  ['aurelia-event-aggregator/dist/commonjs/aurelia-event-aggregator.js', AURELIA],
  ['aurelia-event-aggregator/dist/es2015/aurelia-event-aggregator.js', AURELIA],
  ['@aurelia/kernel/dist/esm/index.mjs', AURELIA],
])('%s is traced', async (file, use) => {
  await runRewritten(`const lib = require('${PACKAGES}/${file}'); ${use}`, {
    globals: /leaflet|pubsub/.test(file) ? page : {},
    external: ['jquery', 'underscore'],
  });
  await expect.poll(publishLines).toEqual([expect.stringMatching(/ saved: heard$/)]);
});

test('Uppy is traced, and `once` and `off` still end a subscription', async () => {
  await runRewritten(
    `import Uppy from '@uppy/core'; const uploads = new Uppy(); function first() {}
    uploads.on('saved', heard).once('saved', first).emit('saved'); uploads.emit('saved');
    uploads.off('saved', heard).emit('saved');`,
  );
  expect(publishLines().filter((line) => line.includes(' saved:'))).toEqual([
    'uploads saved: heard, first',
    'uploads saved: heard',
    'uploads saved:',
  ]);
});

describe('a copy', () => {
  const source = (file: string) => readFileSync(`${PACKAGES}/${file}`, 'utf8');
  const inlined = (code: string) =>
    `const lib = (function (module, exports) {${code}\nreturn module.exports})({}, {});`;

  test.each([
    ['events/events.js', CLASS],
    ['eventemitter2/lib/eventemitter2.js', CLASS],
    ['component-emitter1/index.js', CLASS],
    ['tiny-emitter/index.js', CLASS],
    ['nanoevents/index.js', FACTORY],
  ])('of %s is traced when minified into the app', async (file, use) => {
    const { code } = transformSync(source(file), { minify: true, format: 'cjs' });
    await runRewritten(inlined(code) + use);
    expect(publishLines()).toEqual([expect.stringMatching(/ saved: heard$/)]);
  });

  test('is found in a large file, behind braces in texts, patterns and comments', async () => {
    const noise = "void ['{', /[{'`]/, `}${`{${{}}`}`, 4 / 2]; // {'\n/* } */".repeat(5000);
    await runRewritten(noise + inlined(source('eventemitter3/index.js')) + CLASS);
    expect(publishLines()).toEqual(['bus saved: heard']);
  });

  test('in the form that Babel gives a class is traced', async () => {
    await runRewritten(`
      const define = (Class, methods) => (methods.forEach((each) => Object.defineProperty(Class.prototype, each.key, { ...each, configurable: true })), Class);
      const Bus = (function () {
        function Bus() {}
        return define(Bus, [
          { key: 'on', value: function (name, fn) { this.e = { [name]: [{ fn }] } } },
          { key: 'emit', value: function (name) { for (const each of (this.e || {})[name]) each.fn.apply(each.ctx) } },
        ]);
      })();
      const bus = new Bus(); ${ON_EMIT}`);
    expect(publishLines()).toEqual(['bus saved: heard']);
  });

  test('in a string is left alone', () => {
    const code = `export default ${JSON.stringify(source('mitt/dist/mitt.js'))}`;
    expect(rewritten('/app/sample.js', code)).toBe(code);
  });

  test.each([
    ['/app/node_modules/.pnpm/game@1.0.0/node_modules/game/dist/game.js', ['game']],
    ['/app/node_modules/@games/engine/index.js', ['@games/*']],
    ['/app/node_modules/game/index.js', [/^eventemitter/]],
    ['/app/node_modules/alias/index.js', ['eventemitter3']],
  ])('in %s is left alone with exclude: %s', (path, exclude) => {
    const code = source('eventemitter3/index.js');
    expect(rewritten(path, code, { exclude })).toBe(code);
    expect(rewritten(path, code, { exclude: ['mitt'] })).not.toBe(code);
  });
});

test('an object that only looks like an emitter is left as it is', async () => {
  const { fake } = await runRewritten(`export const fake = { listenersAny() { return this._all } }`);
  expect(Reflect.ownKeys(fake as object)).toEqual(['listenersAny']);
  expect(String((fake as { listenersAny: unknown }).listenersAny)).toContain('this._all');
});

test('emitters that were made before the set-up are traced when it runs', async () => {
  await runRewritten(
    `import mitt from 'mitt'; import Emitter from 'eventemitter3';
    const buses = [mitt(), new Emitter()];
    for (const bus of buses) bus.on('saved', heard);
    setUp();
    for (const bus of buses) bus.emit('saved');`,
    { isSetUpLate: true },
  );
  expect(publishLines()).toEqual([
    'mitt saved: heard',
    expect.stringMatching(/^EventEmitter\d? saved: heard$/),
  ]);
});

describe('a bus that is also traced by hand', () => {
  const OPTIONS = `{ name: 'mine', redact: { keys: ['iban'] } }`;
  test.each([
    `traceEmitter(mitt(), ${OPTIONS})`,
    `traceEmitter(new Emitter(), ${OPTIONS})`,
    `traceEmitter(new Emitter().on('other', heard), ${OPTIONS})`,
    `new (class extends traced(Emitter, ${OPTIONS}) {})()`,
    `(traceEmitter(Emitter.prototype, ${OPTIONS}), new Emitter())`,
    `[new Emitter().on('other', heard), traceEmitter(Emitter.prototype, ${OPTIONS})][0]`,
  ])('records once, with its name and rules: %s', async (made) => {
    await runRewritten(`import mitt from 'mitt'; import Emitter from 'eventemitter3';
      const cartBus = ${made}; cartBus.on('saved', heard); cartBus.emit('saved', { iban: 'DE02', total: 741 });`);
    expect(publishLines()).toEqual(['mine saved: heard']);
    const payload = JSON.stringify(recorded().publishes[0]!.payload);
    expect(payload).toContain('741');
    expect(payload).not.toContain('DE02');
  });

  test('is traced by the methods that it is given', async () => {
    await runRewritten(`import Emitter from 'eventemitter3';
      class Radio extends Emitter {
        send(name) { this.emit('radio:' + name) }
        listen(name, listener) { this.on('radio:' + name, listener) }
      }
      traceEmitter(Radio.prototype, { methods: { publish: 'send', subscribe: 'listen' } });
      const news = new Radio(); news.listen('saved', heard); news.send('saved');
      const bus = new Emitter(); ${ON_EMIT}`);
    expect(publishLines()).toEqual(['news saved: heard', 'bus saved: heard']);
  });
});
