import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { appPublishes, programFolder, startRun } from '../e2e/harness/run-program.mjs';
import { projectRoot } from '../scripts/setup/project-root.mjs';

const NODES = [
  ['the default Node', process.execPath],
  ...['22', '22.18', '24'].map((line) => [
    `Node ${line}`,
    join(projectRoot, `stacks/node_modules/node${line}-linux-x64/bin/node`),
  ]),
];
const TSX = 'node_modules/tsx/dist/cli.mjs';
const shop = `const { EventEmitter } = require('node:events'); const shop = new EventEmitter();`;

const TYPED = `import { EventEmitter } from 'node:events';
import mitt from 'mitt';
interface Order { id: number }

const orders: EventEmitter = new EventEmitter();
const screen = mitt<{ 'app:shown': Order }>();
orders.emit('app:placed', { id: 1 } as Order);
screen.emit('app:shown', { id: 1 });
console.log(new Error('here').stack!.split('\\n')[1]);
`;

describe.for(NODES)('on %s', ([, node]) => {
  const env = { PATH: `${dirname(node)}:${process.env.PATH}` };

  test('libraries are traced and named in ES modules, in CommonJS and through require of an ES module', async (context) => {
    const files = {
      'app.mjs': `import mitt from 'mitt'; import './old.cjs';
        const screen = mitt(); screen.emit('app:shown');
        const clock = new EventTarget(); clock.dispatchEvent(new Event('app:ticked'));`,
      'old.cjs': `const Emitter = require('eventemitter3');
        const jobs = new Emitter(); jobs.emit('app:queued'); require('./new.mjs');`,
      'new.mjs': `import { createNanoEvents } from 'nanoevents';
        const mail = createNanoEvents(); mail.emit('app:sent');`,
    };
    const packages = ['mitt', 'eventemitter3', 'nanoevents'].map((name) => `node_modules/${name}`);
    const { trace, stderr } = await startRun(context, programFolder(context, files, packages), [
      node,
      'app.mjs',
    ]).ended;
    expect(stderr).toBe('pubscope: wrote the trace to trace.json\n');
    expect(appPublishes(trace)).toEqual([
      'app.mjs jobs app:queued old.cjs:2',
      'app.mjs mail app:sent new.mjs:2',
      'app.mjs screen app:shown app.mjs:2',
      'app.mjs clock app:ticked app.mjs:3',
    ]);
    expect(trace.sites.filter(({ reason }) => reason?.includes('changed'))).toEqual([]);
  });

  test.for([
    ['npm run and tsx', 'commonjs', ['npm', 'run', '--silent', 'start']],
    ['--import tsx', 'module', ['node', '--import', 'tsx', 'app.ts']],
  ])('under %s, lines are right and only the program is a context', async ([, type, command], context) => {
    const manifest = JSON.stringify({ type, scripts: { start: `node ${TSX} app.ts` } });
    const packages = ['node_modules/mitt', 'stacks/node_modules/tsx'];
    const folder = programFolder(context, { 'app.ts': TYPED, 'package.json': manifest }, packages);
    const { trace, stdout } = await startRun(context, folder, command, {
      env: { ...env, npm_config_update_notifier: 'false' },
    }).ended;
    expect(stdout).toContain('app.ts:9:13');
    expect(trace.contexts.map(({ name }) => name)).toEqual(['app.ts']);
    expect(appPublishes(trace)).toEqual([
      'app.ts orders app:placed app.ts:7',
      'app.ts screen app:shown app.ts:8',
    ]);
  });

  test('children, cluster workers and threads are contexts, with causes across their messages', async (context) => {
    const files = {
      'app.js': `${shop} const cluster = require('node:cluster');
        if (cluster.isWorker) { shop.emit('app:forked'); process.exit(); }
        const child = require('node:child_process').fork('child.js', { env: {} });
        child.on('message', (message) => { console.log(message); shop.emit('app:done'); cluster.fork(); });
        shop.on('app:asked', () => child.send({ id: 1, note: undefined })); shop.emit('app:asked');`,
      'child.js': `${shop} const thread = new (require('node:worker_threads').Worker)('./thread.js', { env: {} });
        shop.on('app:passed', () => thread.postMessage(1)); process.once('message', () => shop.emit('app:passed'));
        thread.on('message', () => process.send('done', () => process.exit()));`,
      'thread.js': `${shop} const { parentPort } = require('node:worker_threads');
        shop.on('app:worked', () => parentPort.postMessage(2)); parentPort.on('message', () => shop.emit('app:worked'));`,
    };
    const { trace, stdout } = await startRun(context, programFolder(context, files), [node, 'app.js']).ended;
    expect(stdout).toBe('done\n');
    expect(appPublishes(trace)).toEqual([
      'app.js shop app:asked app.js:5',
      'child.js shop app:passed child.js:2',
      'thread thread.js shop app:worked thread.js:2',
      'app.js shop app:done app.js:4',
      'cluster worker app.js shop app:forked app.js:2',
    ]);
    expect(trace.contexts.filter(({ note }) => note)).toEqual([]);
    const causeOf = ({ cause }) => trace.publishes.find(({ id }) => id === cause?.split('.')[0]);
    const chain = [];
    for (let link = trace.publishes.find(({ event }) => event === 'app:done'); link; link = causeOf(link))
      chain.push(link.event);
    expect(chain.filter((event) => event.startsWith('app:'))).toEqual([
      'app:done',
      'app:worked',
      'app:passed',
      'app:asked',
    ]);
  });
});

test.for([
  [
    'ts-node',
    [process.execPath, 'node_modules/ts-node/dist/bin.js', '--transpile-only', 'app.ts'],
    'commonjs',
  ],
  ["Node 24's own type stripping", [NODES[3][1], 'app.ts'], 'module'],
  ["Node 22.18's own type stripping", [NODES[2][1], 'app.ts'], 'module'],
])('under %s, lines are right', async ([, command, type], context) => {
  const tsconfig = JSON.stringify({ compilerOptions: { module: 'commonjs', esModuleInterop: true } });
  const files = { 'app.ts': TYPED, 'tsconfig.json': tsconfig, 'package.json': JSON.stringify({ type }) };
  const packages = ['node_modules/mitt', 'stacks/node_modules/ts-node', 'stacks/node_modules/typescript'];
  const { trace, stdout } = await startRun(context, programFolder(context, files, packages), command, {
    node: command[0],
  }).ended;
  expect(stdout).toContain('app.ts:9:13');
  expect(appPublishes(trace)).toEqual([
    'app.ts orders app:placed app.ts:7',
    'app.ts screen app:shown app.ts:8',
  ]);
  expect(trace.sites.filter(({ reason }) => reason?.includes('changed'))).toEqual([]);
});

test("the program's own copy records nothing twice, and its redaction holds, from a path with a space", async (context) => {
  const folder = programFolder(context, {
    'app.mjs': `import { EventEmitter } from 'node:events'; import { configure, traceEmitter } from 'pubscope';
      configure({ redact: { keys: ['iban'] } }); const shop = new EventEmitter(); const bank = traceEmitter(new EventEmitter());
      shop.emit('app:paid', { iban: 'DE02120300' }); bank.emit('app:booked');`,
  });
  for (const name of ['dist', 'package.json'])
    cpSync(join(projectRoot, name), join(folder, 'tool', name), { recursive: true });
  symlinkSync(join(projectRoot, 'node_modules'), join(folder, 'tool/node_modules'));
  symlinkSync(projectRoot, join(folder, 'node_modules/pubscope'));
  const { trace } = await startRun(context, folder, [process.execPath, 'app.mjs'], {
    cli: join(folder, 'tool/dist/cli.js'),
  }).ended;
  expect(appPublishes(trace)).toEqual([
    expect.stringContaining('app:paid'),
    expect.stringContaining('app:booked'),
  ]);
  expect(JSON.stringify(trace.publishes)).not.toContain('DE02120300');
});

test('an unhandled rejection, and an exit from an exit handler, leave the last publishes', async (context) => {
  const folder = programFolder(context, {
    'app.js': `${shop} for (let n = 0; n < 2000; n++) shop.emit('tick');
      process.on('exit', () => { shop.emit('app:left'); process.exit(9); }); Promise.reject(new Error('no'));`,
  });
  const { code, trace } = await startRun(context, folder, [process.execPath, 'app.js']).ended;
  expect([code, appPublishes(trace), trace.contexts[0].note]).toEqual([
    9,
    ['app.js shop app:left app.js:2'],
    undefined,
  ]);
});

test('a thread that exits, one that is terminated, and a child that is waited for, all report', async (context) => {
  const folder = programFolder(context, {
    'app.js': `const { Worker } = require('node:worker_threads');
      require('node:child_process').execFileSync(process.execPath, ['job.js'], { env: {} });
      new Worker('./job.js').on('exit', () => { const idle = new Worker('./idle.js'); idle.on('message', () => idle.terminate()); });`,
    'job.js': `${shop} for (let n = 0; n < 2000; n++) shop.emit('tick'); shop.emit('app:done'); process.exit();`,
    'idle.js': `${shop} for (let n = 0; n < 2000; n++) shop.emit('tick'); shop.emit('app:idle'); require('node:worker_threads').parentPort.postMessage(1); for (;;);`,
  });
  const { trace } = await startRun(context, folder, [process.execPath, 'app.js']).ended;
  expect(appPublishes(trace)).toEqual([
    'job.js shop app:done job.js:1',
    'thread job.js shop app:done job.js:1',
    'thread idle.js shop app:idle idle.js:1',
  ]);
  expect(trace.contexts.filter(({ note }) => note)).toEqual([]);
});

test('each restart under --watch is a context', async (context) => {
  const app = (run) => `${shop} shop.emit('app:${run}'); console.log('${run}');`;
  const folder = programFolder(context, { 'app.js': app('first') });
  const run = startRun(context, folder, [process.execPath, '--watch', 'app.js']);
  await run.printed('Completed');
  // The watcher learns of the file by a message, which may come after the run's end.
  const editing = setInterval(() => writeFileSync(join(folder, 'app.js'), app('second')), 1500);
  await run.printed('second').finally(() => clearInterval(editing));
  run.signalGroup('SIGINT');
  const { trace } = await run.ended;
  const [first, second] = trace.publishes.filter(({ event }) => event.startsWith('app:'));
  expect([first.event, second.event]).toEqual(['app:first', 'app:second']);
  expect([first.context, second.context]).toEqual(['c1', 'c2']);
});

test('a stopped command does not hold the program up, and misses nothing', async (context) => {
  const folder = programFolder(context, {
    'app.js': `${shop} require('pubscope').configure({ thin: false });
      process.stdin.on('data', () => { for (let n = 0; n < 3000; n++) shop.emit('app:page', '. '.repeat(400)); console.log('done'); });
      console.log('ready');`,
  });
  symlinkSync(projectRoot, join(folder, 'node_modules/pubscope'));
  const run = startRun(context, folder, [process.execPath, 'app.js']);
  await run.printed('ready');
  run.child.kill('SIGSTOP');
  run.child.stdin.end('go');
  await run.printed('done');
  run.child.kill('SIGCONT');
  const { trace } = await run.ended;
  expect([appPublishes(trace).length, trace.dropped]).toEqual([3000, 0]);
});

test('a spool that nobody reads stops growing, and still counts every publish', (context) => {
  const folder = programFolder(context, {
    'app.js': `${shop} require('pubscope').configure({ thin: false, limits: { bufferSize: 1_000_000 } });
      const page = Array(8).fill('. '.repeat(450));
      for (let n = 0; n < 30_000; n++) shop.emit('app:page', page);`,
  });
  symlinkSync(projectRoot, join(folder, 'node_modules/pubscope'));
  const spool = join(folder, 'tmp');
  const args = ['--require', join(projectRoot, 'dist/cjs/pubscope-preload.js'), 'app.js'];
  execFileSync(process.execPath, args, { cwd: folder, env: { PUBSCOPE_SPOOL: spool } });
  const names = readdirSync(spool).toSorted((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  const bytes = names.reduce((sum, name) => sum + statSync(join(spool, name)).size, 0);
  // The payloads alone are 216 MB.
  expect(bytes).toBeLessThan(190e6);
  const lines = readFileSync(join(spool, names.at(-1)), 'utf8')
    .trim()
    .split('\n');
  expect(JSON.parse(lines.findLast((line) => line.startsWith('{'))).total).toBeGreaterThanOrEqual(30_000);
});

test('a command that is killed outright leaves no temporary files', async (context) => {
  const folder = programFolder(context, { 'app.js': `console.log('ready'); process.stdin.resume();` });
  const run = startRun(context, folder, [process.execPath, 'app.js']);
  await run.printed('ready');
  expect(readdirSync(join(folder, 'tmp'))).toHaveLength(1);
  run.signalGroup('SIGKILL');
  await expect.poll(() => readdirSync(join(folder, 'tmp'))).toEqual([]);
});
