import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { projectRoot } from '../scripts/setup/project-root.mjs';
import { hostileTrace, HOSTILE_NAMES } from '../trace/testing/hostile-trace.ts';
import { checkedSpans, lineages, startReceiver } from './harness/otlp-receiver.mjs';
import { installed, scratchProject } from './harness/scratch-project.mjs';

const DOCS = readFileSync(join(projectRoot, 'docs/opentelemetry.md'), 'utf8');
const RECIPE = /```js\n(\/\/ telemetry\.mjs[^]*?)```/.exec(DOCS)[1];
const CLI = installed('pubscope/dist/cli.js');
const CONVERT = [CLI, .../^npx --no-install pubscope (convert .*)/m.exec(DOCS)[1].split(' ')];
const FINE = { code: 0, output: '' };

const HEAD = `import assert from 'node:assert'; import { EventEmitter, once } from 'node:events';
  import * as api from '@opentelemetry/api'; import { configure, traceEmitter, TracedEvent } from 'pubscope';
  import { exportTrace } from 'pubscope/export'; import { sendToOpenTelemetry } from 'pubscope/otel';
  const tracer = api.trace.getTracer('app'), bus = traceEmitter(new EventEmitter(), { name: 'bus' });\n`;

/** Runs a program under the recipe of the docs. */
async function play(main, { recipe = RECIPE, files = {} } = {}) {
  const receiver = await startReceiver();
  const app = scratchProject({ 'telemetry.mjs': recipe, 'main.mjs': HEAD + main, ...files });
  const variables = { SERVICE: 'shop', TRACES_URL: receiver.url };
  expect(await app.run(['--import', './telemetry.mjs', 'main.mjs'], undefined, variables)).toEqual(FINE);
  return { app, spans: receiver.spans() };
}

const named = (spans, name) => spans.find((span) => span.name === name);

test('the spans of two services join in one trace', async () => {
  const W3C = `import { W3CTraceContextPropagator } from '@opentelemetry/core';
    api.propagation.setGlobalPropagator(new W3CTraceContextPropagator());`;
  const billing = `${HEAD}${W3C} import { createServer } from 'node:http';
    bus.on('charge', () => {});
    const server = createServer((request, response) => {
      api.context.with(api.propagation.extract(api.ROOT_CONTEXT, request.headers), () => bus.emit('charge'));
      response.setHeader('connection', 'close').end();
      server.close();
    }).listen(0, '127.0.0.1', () => process.send(server.address().port, () => process.disconnect()));`;
  const { spans } = await play(
    `${W3C} import { fork } from 'node:child_process';
    const [port] = await once(fork('billing.mjs', { env: { ...process.env, SERVICE: 'billing' } }), 'message');
    bus.on('order', async () => {
      await null;
      const headers = {};
      api.propagation.inject(api.context.active(), headers);
      await fetch('http://127.0.0.1:' + port, { headers });
    });
    tracer.startActiveSpan('checkout', (span) => { bus.emit('order'); span.end(); });`,
    { files: { 'billing.mjs': billing } },
  );
  expect(spans).toHaveLength(5);
  expect(lineages(spans).at(-1)).toBe('checkout > send order > process order > send charge > process charge');
  expect(new Set(spans.map(({ traceId }) => traceId)).size).toBe(1);
  const services = ['process order', 'send charge'].map(
    (name) => named(spans, name).resource['service.name'],
  );
  expect(services).toEqual(['shop', 'billing']);
});

test('live and converted spans agree, follow the conventions and hold no secret', async () => {
  const { app, spans } = await play(`import { writeFileSync } from 'node:fs';
    sendToOpenTelemetry({ payloads: true });
    class Saved extends TracedEvent {}
    const saved = new Saved();
    saved.subscribe(function later() { bus.emit('drawn'); }, { schedule: 'background' });
    saved.subscribe(function never() {}, { filter: () => false });
    let failure;
    const failed = new Promise((resolve) => process.once('unhandledRejection', resolve));
    bus.on('drawn', async function upload() { await null; throw (failure = new RangeError('no password=hunter2')); });
    function save() { saved.publish({ id: 1, password: 'hunter2' }); }
    save();
    assert.equal(await failed, failure);
    writeFileSync('trace.json', JSON.stringify(await exportTrace()));`);
  expect(await app.run([...CONVERT, '--payloads'])).toEqual(FINE);
  const converted = checkedSpans(app.readJson('spans.json'));

  expect(lineages(spans).at(-1)).toBe('send Saved > process Saved > send drawn > process drawn');
  expect(lineages(converted)).toEqual(lineages(spans));
  const described = (list) =>
    list
      .map(({ name, kind, attributes, status }) => ({
        key: name + attributes['pubscope.outcome'],
        kind,
        status: status?.code ?? 0,
        // A saved trace has its own names for paths and for code outside any function.
        attributes: {
          ...attributes,
          'code.file.path': attributes['code.file.path'].split('/').at(-1),
          'code.function.name': undefined,
        },
      }))
      .sort((a, b) => a.key.localeCompare(b.key));
  expect(described(converted)).toEqual(described(spans));

  const lines = readFileSync(join(app.folder, 'main.mjs'), 'utf8').split('\n');
  for (const list of [spans, converted]) {
    expect(JSON.stringify(list)).not.toContain('hunter2');
    expect(named(list, 'send Saved')).toMatchObject({
      kind: 4,
      attributes: {
        'code.function.name': 'save',
        'code.line.number': lines.findIndex((line) => line.includes('function save')) + 1,
        'pubscope.payload': expect.stringContaining('"id":1'),
      },
    });
    expect(named(list, 'process drawn')).toMatchObject({
      kind: 5,
      status: { code: 2 },
      attributes: { 'error.type': 'RangeError', 'pubscope.outcome': 'rejected' },
      events: [{ name: 'exception', 'exception.stacktrace': expect.stringContaining('upload') }],
    });
  }
  const official = Object.values(
    createRequire(import.meta.url)('@opentelemetry/semantic-conventions/incubating'),
  );
  const keys = converted.flatMap(({ attributes, resource, events }) =>
    Object.keys({ ...attributes, ...resource, ...events[0] }),
  );
  expect(keys.filter((key) => !official.includes(key) && !/^pubscope\.|^name$/.test(key))).toEqual([]);
});

test('thinned publishes have spans; ignored ones, and those after the last call is stopped, have none', async () => {
  const { spans } = await play(`configure({ thin: true, ignore: ['hidden'] });
    const stopFirst = sendToOpenTelemetry(), stop = sendToOpenTelemetry({ payloads: true, ignore: ['quiet*'] });
    stopFirst();
    for (let count = 0; count < 400; count++) bus.emit('tick', count);
    bus.emit('hidden'); bus.emit('quieter');
    stop();
    bus.emit('late');
    assert((await exportTrace()).thinned > 0);
    assert.throws(() => sendToOpenTelemetry({ payload: true }), /options.payload is not an option/);
    assert.throws(() => sendToOpenTelemetry({ payloads: 'no' }), /options.payloads must be true or false/);`);
  expect(spans.map(({ attributes }) => attributes['pubscope.payload'])).toEqual(
    Array.from({ length: 400 }, (_, count) => String(count)),
  );
  expect(spans.filter(({ attributes }) => !attributes['code.line.number'])).toEqual([]);
});

test('an unsampled publish that is thinned is never copied', async () => {
  const recipe = RECIPE.replace(
    'spanProcessors',
    'sampler: { shouldSample: () => ({ decision: 0 }) }, spanProcessors',
  );
  const { spans } = await play(
    `let copies = 0;
    configure({ thin: true, describe: () => void copies++ });
    sendToOpenTelemetry({ payloads: true });
    for (let count = 0; count < 400; count++) bus.emit('tick', {});
    const { publishes, thinned } = await exportTrace();
    assert(thinned > 0);
    assert.equal(copies, publishes.length);`,
    { recipe },
  );
  expect(spans).toEqual([]);
});

test.each([
  ['a context manager', RECIPE],
  ['none', RECIPE.replace(/^context\.set.*/m, '')],
])("the exporter's own emitters make no spans, with %s", async (_, recipe) => {
  // Each span is exported at once, so with any feedback the program would never end.
  const { spans } = await play(
    `sendToOpenTelemetry({ ignore: ['beforeExit', 'exit', '*Listener'] });
    traceEmitter(EventEmitter.prototype);
    bus.emit('one');
    process.once('beforeExit', async () => assert((await exportTrace()).publishes.some(({ event }) => event === 'response')));`,
    { recipe: recipe.replaceAll('BatchSpan', 'SimpleSpan') },
  );
  expect(lineages(spans)).toEqual(['send one']);
  expect(spans[0].attributes).not.toHaveProperty(['pubscope.payload']);
});

test('under `pubscope run`, a program that traces nothing itself has spans, and still ends', async () => {
  const receiver = await startReceiver();
  const app = scratchProject({
    'telemetry.mjs': RECIPE,
    'main.mjs': `import { EventEmitter } from 'node:events'; new EventEmitter().on('order', () => {}).emit('order');`,
  });
  const command = [
    'run',
    '-o',
    'trace.json',
    '--',
    process.execPath,
    '--import',
    './telemetry.mjs',
    'main.mjs',
  ];
  const { code } = await app.run([CLI, ...command], undefined, { SERVICE: 'shop', TRACES_URL: receiver.url });
  expect(code).toBe(0);
  const spans = receiver.spans();
  expect(lineages(spans.filter(({ name }) => name.endsWith(' order')))).toEqual([
    'send order',
    'send order > process order',
  ]);
  expect(named(spans, 'send response')).toBeUndefined();
});

test('no fault in the SDK reaches the app', async () => {
  const { spans } = await play(`const fail = () => { throw new Error('SDK'); }, own = new Error('own');
    const span = tracer.startSpan('any'), spans = Object.getPrototypeOf(span);
    let calls = 0;
    bus.on('ok', () => calls++).on('bad', () => { throw own; });
    const withThenFail = (_, run) => { run(); fail(); };
    const faults = [[Object.getPrototypeOf(tracer), 'startSpan'], [api.context, 'with'], [api.context, 'with', withThenFail],
      [api.context, 'active'], [api.trace, 'getTracer'], ...['end', 'setAttributes', 'addEvent', 'isRecording'].map((name) => [spans, name])];
    for (const [owner, name, broken = fail] of faults) {
      const working = owner[name];
      owner[name] = broken;
      bus.emit('ok');
      assert.throws(() => bus.emit('bad'), (error) => error === own);
      owner[name] = working;
    }
    assert.equal(calls, faults.length);
    assert.equal((await exportTrace()).publishes.length, 2 * faults.length);
    bus.emit('after');`);
  expect(lineages(spans)).toContain('send after');
});

test('a copy of the package with no @opentelemetry/api says so, and its publishes are heard', async () => {
  const copy = mkdtempSync(join(tmpdir(), 'pubscope-'));
  onTestFinished(() => rmSync(copy, { recursive: true }));
  cpSync(installed('pubscope/dist/cjs'), copy, { recursive: true });
  const { spans } = await play(`import { createRequire } from 'node:module';
    const require = createRequire(${JSON.stringify(join(copy, 'index.js'))});
    assert.throws(() => require('./pubscope-otel.js').sendToOpenTelemetry(), /npm install @opentelemetry\\/api/);
    require('./pubscope.js').traceEmitter(new EventEmitter()).emit('other');`);
  expect(lineages(spans)).toEqual(['send other']);
});

test('beside pubscope/off it does nothing, and brings no recorder', async () => {
  const app = scratchProject({
    'main.mjs': `import { TracedEvent } from 'pubscope'; import { sendToOpenTelemetry } from 'pubscope/otel';
      sendToOpenTelemetry();
      const event = new TracedEvent(); event.subscribe(console.log); event.publish('heard');`,
  });
  const alias = { pubscope: 'pubscope/off', 'pubscope/otel': 'pubscope/otel' };
  await build({
    absWorkingDir: app.folder,
    entryPoints: ['main.mjs'],
    bundle: true,
    alias,
    outfile: 'out.js',
  });
  expect(await app.run(['out.js'])).toEqual({ code: 0, output: 'heard\n' });
  expect(readFileSync(join(app.folder, 'out.js'), 'utf8')).not.toContain('joinHub');
});

test('the command keeps hostile text as text, says what was lost, and fits the schema', async () => {
  const builder = hostileTrace();
  builder.publish('half \ud800');
  const app = scratchProject({ 'trace.json': JSON.stringify({ ...builder.trace, dropped: 3 }) });
  expect(await app.run(CONVERT)).toEqual({
    code: 0,
    output: 'Not in the trace, and so without spans: 3 dropped publishes.\n',
  });
  const request = app.readJson('spans.json');
  const sent = checkedSpans(request).filter(({ kind }) => kind === 4);
  expect(sent.map(({ name }) => name)).toEqual(
    [...HOSTILE_NAMES, 'half \ufffd'].map((name) => `send ${name}`),
  );
  expect(JSON.stringify(request)).not.toContain('pubscope.payload');
  expect(readFileSync(join(app.folder, 'spans.json'), 'utf8')).not.toMatch(/[\u009b\u202e]/);

  request.resourceSpans[0].scopeSpans[0].spans[0].unknown = 1;
  expect(() => checkedSpans(request)).toThrow(/deeply equal/);
});
