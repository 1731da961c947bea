import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectRoot } from '../scripts/setup/project-root.mjs';
import { runCli } from './harness/run-cli.mjs';
import { appPublishes, programFolder, startRun } from './harness/run-program.mjs';

const SHOP = `const shop = new (require('node:events'))();`;
const SELLING = `${SHOP} shop.on('app:sold', () => {}); for (let n = 0; n < 40; n++) shop.emit('app:sold', '. '.repeat(400)); console.log('done');`;

/** A limit on the size of files, in blocks of 512 bytes, fails a write as a full disk does. */
const limitedTo = (blocks, ...command) => ['sh', '-c', `ulimit -f ${blocks}; exec "$@"`, 'sh', ...command];

const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

test('a full temporary folder is told and its loss counted, and --fail-on does not pass on that trace', async (context) => {
  const folder = programFolder(context, { 'app.js': SELLING });
  const { trace: whole } = await startRun(context, programFolder(context, { 'app.js': SELLING }), [
    'node',
    'app.js',
  ]).ended;
  const { code, stdout, stderr, trace } = await startRun(context, folder, limitedTo(60, 'node', 'app.js'))
    .ended;

  expect([code, stdout]).toEqual([2, 'done\n']);
  expect(appPublishes(trace).length).toBeGreaterThan(0);
  expect(appPublishes(trace).length).toBeLessThan(40);
  expect(trace.publishes.length + trace.dropped).toBe(whole.publishes.length);
  expect(stderr.split('\n')).toEqual([
    `pubscope: app.js lost ${trace.dropped} publishes, since it could not write to ${join(folder, 'tmp')}: file too large. TMPDIR can name another folder`,
    'pubscope: the trace is incomplete. It is in trace.json',
    '',
  ]);
  expect(readdirSync(join(folder, 'tmp'))).toEqual([]);

  const gate = await runCli(['summary', 'trace.json', '--fail-on', 'subscriber-error'], { cwd: folder });
  expect(gate).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/trace is incomplete.*file too large/),
  });
  expect((await runCli(['summary', 'trace.json'], { cwd: folder })).code).toBe(0);
});

test('where nothing at all can be written, an earlier trace stays and the loss is still counted', async (context) => {
  const folder = programFolder(context, { 'app.js': SELLING });
  const { trace: earlier } = await startRun(context, folder, ['node', 'app.js']).ended;
  const { code, stderr, trace } = await startRun(context, folder, limitedTo(0, 'node', 'app.js')).ended;
  expect([code, trace]).toEqual([2, earlier]);
  expect(stderr).toContain('It is in trace.incomplete.json, and trace.json still holds the earlier one');
  expect(readJson(folder, 'trace.incomplete.json')).toMatchObject({
    contexts: [{ recordingFailed: true }],
    publishes: [],
    dropped: earlier.publishes.length,
  });
});

test('a file that cannot be written whole is not left behind', async (context) => {
  const folder = programFolder(context, {});
  const sample = join(projectRoot, 'trace/file/version-1.trace.json');
  const cli = [process.execPath, join(projectRoot, 'dist/cli.js')];
  const [command, ...args] = limitedTo(0, ...cli, 'convert', sample, '--to', 'chrome', '-o', 'out.json');
  const stderr = await new Promise((resolve) =>
    execFile(command, args, { cwd: folder }, (_error, _stdout, text) => resolve(text)),
  );
  expect(stderr).toMatch(/^pubscope: cannot write out\.json: .*too large/);
  expect(readdirSync(folder).toSorted()).toEqual(['node_modules', 'tmp']);
});

test.for([
  ['an error', `throw new Error('no stock');`, 'new Error', "a listener's error, which was made"],
  ['a bare value', `throw 'no stock';`, 'on(', 'a listener that was subscribed'],
])(
  "Node's message for %s that a listener threw begins with the app's line",
  async ([, body, at, words], context) => {
    const line = `shop.on('app:sold', () => { ${body} });`;
    const folder = programFolder(context, {
      'app.js': `${SHOP}\n${line}\nsetTimeout(() => shop.emit('app:sold'));`,
    });
    const { code, stderr, trace } = await startRun(context, folder, ['node', 'app.js']).ended;
    const [place, excerpt] = stderr.trim().split('\n');
    expect([code, place]).toEqual([1, `${join(folder, 'app.js')}:2:${line.indexOf(at) + 1}`]);
    expect(excerpt).toContain(words);
    const [delivery] = trace.publishes.find(({ event }) => event === 'app:sold').deliveries;
    expect(delivery).toMatchObject({ outcome: 'threw', error: { message: 'no stock' } });
  },
);

test('the standard streams and the ways to exit are as Node made them', async (context) => {
  const folder = programFolder(context, {
    'app.js': `const { isProxy } = require('node:util').types;
      console.log([process.stdout, process.stderr].map((stream) => Object.hasOwn(stream, 'write')), [process.exit, process.abort].map(isProxy));`,
  });
  const { stdout } = await startRun(context, folder, ['node', 'app.js']).ended;
  expect(stdout).toBe('[ false, false ] [ false, false ]\n');
});
