import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli } from './harness/run-cli.mjs';
import { appPublishes, programFolder, startRun } from './harness/run-program.mjs';

const start = (context, body, options) => {
  const folder = programFolder(context, {
    'app.js': `const { EventEmitter } = require('node:events'); const shop = new EventEmitter();\n${body}`,
  });
  return { folder, ...startRun(context, folder, [process.execPath, 'app.js'], options) };
};

test('a program keeps its input, output, NODE_OPTIONS and exit code, and nothing is left behind', async (context) => {
  const { child, ended, folder } = start(
    context,
    `process.on('exit', () => shop.emit('app:left'));
    process.stdin.on('data', (text) => { console.log(process.title, String(text)); process.exit(7); });`,
    { env: { NODE_OPTIONS: '--title=till' } },
  );
  child.stdin.end('hat');
  const { trace, ...rest } = await ended;
  expect(rest).toEqual({
    code: 7,
    signal: null,
    stdout: 'till hat\n',
    stderr: 'pubscope: wrote the trace to trace.json\n',
  });
  expect(appPublishes(trace)).toEqual(['app.js shop app:left app.js:2']);
  expect(trace.contexts[0].note).toBeUndefined();
  expect(readdirSync(join(folder, 'tmp'))).toEqual([]);
});

test("the summary names the app's events before Node's, however many those are", async (context) => {
  const { ended, folder } = start(
    context,
    `shop.emit('sold'); require('node:stream').Readable.from(['a', 'b', 'c']).pipe(new (require('node:stream').PassThrough)()).resume();`,
  );
  await ended;
  const { stdout } = await runCli(['summary', join(folder, 'trace.json')]);
  expect(stdout).toMatch(/Self time\n +sold \(shop\) +1 [^]*\n +data \(Readable\) +3 /);
});

test('an uncaught error leaves the whole trace, and its stack has the columns of the file', async (context) => {
  const line = `const cart = new EventEmitter(); cart.emit('app:last'); throw new Error('torn');`;
  const { code, stderr, trace } = await start(
    context,
    `for (let n = 0; n < 2000; n++) shop.emit('tick');\n${line}`,
  ).ended;
  expect(code).toBe(1);
  expect(stderr).toContain(`app.js:3:${line.indexOf('new Error') + 1})`);
  expect(stderr).not.toContain('pubscope-preload');
  expect(appPublishes(trace)).toEqual(['app.js cart app:last app.js:3']);
  const { site } = trace.publishes.find(({ event }) => event === 'app:last');
  expect(trace.sites[site].column).toBe(line.indexOf('emit') + 1);
});

test.for([
  ['SIGINT', undefined],
  ['SIGKILL', 'It was killed, so its end may be missing.'],
])(
  '%s ends a busy loop and the command alike, and the last publish is kept',
  async ([name, note], context) => {
    const run = start(
      context,
      `for (let n = 0; n < 2000; n++) shop.emit('tick'); shop.emit('app:last'); console.log(process.pid, 'busy'); for (;;);`,
    );
    const pid = parseInt(await new Promise((resolve) => run.child.stdout.once('data', resolve)));
    if (name === 'SIGINT') run.signalGroup(name);
    else process.kill(pid, name);
    const { signal, trace } = await run.ended;
    expect(signal).toBe(name);
    expect(appPublishes(trace)).toEqual(['app.js shop app:last app.js:2']);
    expect(trace.contexts[0].note).toBe(note);
  },
);

test('a signal to the group, and one to the command alone, each reach a handler once', async (context) => {
  const run = start(
    context,
    `process.on('SIGINT', () => console.log('interrupted'));
    process.on('SIGTERM', () => { console.log('terminated'); process.exit(3); });
    process.stdin.resume(); console.log('ready');`,
  );
  await run.printed('ready');
  run.signalGroup('SIGINT');
  await run.printed('interrupted');
  run.child.kill('SIGTERM');
  expect(await run.ended).toMatchObject({ code: 3, stdout: 'ready\ninterrupted\nterminated\n' });
});

test('a command that is missing or runs no Node, and a path that cannot be written, are named', async (context) => {
  const cwd = programFolder(context, { 'trace.json': 'earlier' });
  const run = (out, ...command) => runCli(['run', '-o', out, '--', ...command], { cwd });
  const results = await Promise.all([
    run('trace.json', 'no-such-command'),
    run('trace.json', 'sh', '-c', 'exit 4'),
    run('absent/trace.json', 'echo', 'started'),
    run('trace.json'),
  ]);
  expect(results).toEqual([
    { code: 2, stdout: '', stderr: 'pubscope: cannot run no-such-command: there is no such command\n' },
    { code: 4, stdout: '', stderr: 'pubscope: nothing was traced, since sh ran no Node program\n' },
    {
      code: 2,
      stdout: '',
      stderr: 'pubscope: cannot write absent/trace.json: there is no such file or folder\n',
    },
    { code: 2, stdout: '', stderr: expect.stringContaining('COMMAND is missing') },
  ]);
  expect(readFileSync(join(cwd, 'trace.json'), 'utf8')).toBe('earlier');
});
