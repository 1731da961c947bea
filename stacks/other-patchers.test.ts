import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../e2e/harness/index.mjs';

const IMPORTS = `
  import { traceEmitter } from '../dist/pubscope.js';
  import { exportTrace } from '../dist/pubscope-export.js';`;

/** Runs a module in a process of its own, since these libraries patch globals. It sets `result`. */
function inNode(code) {
  const input = `${IMPORTS} let result; ${code}; console.log(JSON.stringify({ result, trace: await exportTrace() }));`;
  const options = { input, cwd: import.meta.dirname, encoding: 'utf8' };
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module'], options));
}

const outcomesOf = ({ publishes }, name) =>
  publishes
    .filter(({ event }) => event === name)
    .map(({ deliveries }) => deliveries.map((each) => each.outcome));

test.each([
  'traceEmitter(emitter); manager.bind(context, emitter);',
  'manager.bind(context, emitter); traceEmitter(emitter);',
  'manager.bind(context, emitter); traceEmitter(EventEmitter.prototype); traceEmitter(emitter);',
])('OpenTelemetry keeps its context, and removal works: %s', (setUp) => {
  const { result, trace } = inNode(`
    import { EventEmitter } from 'node:events';
    import { ROOT_CONTEXT } from '@opentelemetry/api';
    import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
    const manager = new AsyncLocalStorageContextManager().enable();
    const context = ROOT_CONTEXT.setValue('user', 'ada');
    const emitter = new EventEmitter();
    ${setUp}
    result = [];
    const listener = () => result.push(manager.active().getValue('user'));
    emitter.on('saved', listener).once('saved', () => listener());
    emitter.emit('saved');
    emitter.off('saved', listener);
    emitter.emit('saved')`);
  expect(result).toEqual(['ada', 'ada']);
  expect(outcomesOf(trace, 'saved')).toEqual([['ok', 'ok'], []]);
});

test('Backbone 1.3’s listenTo has its site, and stopListening ends it', () => {
  const { trace } = inNode(`
    import Backbone from 'backbone13';
    traceEmitter(Backbone);
    const [model, other] = [new Backbone.Model(), new Backbone.Model()];
    (function wire() {
      other.listenTo(model, 'ping pong', function onPing() {});
      other.listenToOnce(model, 'ping', function onFirst() {});
    })();
    model.trigger('ping');
    other.stopListening()`);
  expect(outcomesOf(trace, 'ping')).toEqual([['ok', 'ok']]);
  expect(
    trace.subscriptions.map(({ name, site, unsubscribedAt }) => [
      name,
      trace.sites[site].name,
      unsubscribedAt,
    ]),
  ).toEqual(['onPing', 'onPing', 'onFirst'].map((name) => [name, 'wire', expect.any(Number)]));
});

test('listeners stay in their zone in any order of loading, and its promises are watched', async () => {
  const { page, close } = await launchBrowser({ extension: null });
  onTestFinished(close);
  const loadZone = `await import('zone.js');`;
  const setUps = ['window', 'EventTarget.prototype'].flatMap((target) => [
    `${loadZone} traceEmitter(${target});`,
    `traceEmitter(${target}); ${loadZone}`,
  ]);
  for (const setUp of setUps) {
    const contents = `${IMPORTS}
      import mitt from 'mitt';
      ${setUp}
      const zones = [];
      const zone = Zone.current.fork({ name: 'app', onHandleError: () => false });
      const listener = () => zones.push(Zone.current.name);
      zone.run(() => {
        window.addEventListener('ping', listener);
        window.addEventListener('ping', () => listener(), { once: true });
      });
      window.dispatchEvent(new Event('ping'));
      window.dispatchEvent(new Event('ping'));
      window.removeEventListener('ping', listener);
      window.dispatchEvent(new Event('ping'));

      const bus = traceEmitter(mitt());
      const failure = zone.run(() => Promise.reject(new Error('no')));
      bus.on('save', () => failure);
      zone.run(() => bus.emit('save'));
      await failure.catch(() => {});
      window.result = JSON.stringify({ zones, trace: await exportTrace() });`;
    const stdin = { contents, resolveDir: import.meta.dirname };
    const { outputFiles } = buildSync({ stdin, bundle: true, write: false, format: 'esm' });
    await page.goto('about:blank');
    await page.addScriptTag({ content: outputFiles[0].text, type: 'module' });
    const { zones, trace } = JSON.parse(await (await page.waitForFunction('window.result')).jsonValue());
    expect(zones, setUp).toEqual(['app', 'app', 'app']);
    expect(outcomesOf(trace, 'ping')[0], setUp).toContain('ok');
    expect(outcomesOf(trace, 'save'), setUp).toEqual([['rejected']]);
  }
});
