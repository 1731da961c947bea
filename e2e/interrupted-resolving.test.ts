import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { startCli } from './harness/run-cli.mjs';
import { programFolder, startRun } from './harness/run-program.mjs';

const INTERRUPTED = 'The command was interrupted before it resolved this site.';

const FILES = {
  'app.js': `const shop = new (require('node:events'))(); shop.emit('app:opened'); require('./built.js')(shop);
    console.log('done');`,
  'built.js': `module.exports = (shop) => { shop.emit('app:sold'); };\n//# sourceMappingURL=built.js.map`,
};

/** A map that is a pipe keeps the resolver waiting. Returns a function that waits until the command reads it. */
function stallMap(context, folder) {
  execFileSync('mkfifo', [join(folder, 'built.js.map')]);
  return async () => {
    const pipe = await open(join(folder, 'built.js.map'), 'w');
    context.onTestFinished(() => pipe.close());
  };
}

const siteOf = ({ publishes, sites }, name) => sites[publishes.find(({ event }) => event === name).site];

test('Ctrl+C while `run` resolves writes the trace, with the remaining sites marked', async (context) => {
  const folder = programFolder(context, FILES);
  const whenRead = stallMap(context, folder);
  const { child, ended, printed } = startRun(context, folder, [
    'sh',
    '-c',
    `trap '' INT; "$0" app.js`,
    process.execPath,
  ]);
  await Promise.all([whenRead(), printed('\n')]);
  // The command passes over those that come with the program's own end.
  const pressing = setInterval(() => child.kill('SIGINT'), 200);
  const { signal, stderr, trace } = await ended.finally(() => clearInterval(pressing));
  expect(signal).toBe('SIGINT');
  expect(stderr).toContain('pubscope: wrote the trace to trace.json, with 1 site left unmapped\n');
  expect(siteOf(trace, 'app:opened')).toMatchObject({ mapped: true, line: 1 });
  expect(siteOf(trace, 'app:sold')).toMatchObject({ mapped: false, line: 1, reason: INTERRUPTED });
});

test('Ctrl+C during `resolve` writes the trace, and says which sites it did not reach', async (context) => {
  const folder = programFolder(context, FILES);
  await startRun(context, folder, [process.execPath, 'app.js']).ended;
  const whenRead = stallMap(context, folder);
  const child = startCli(['resolve', 'trace.json', '--maps', '.', '-o', 'out.json'], { cwd: folder });
  context.onTestFinished(() => void child.kill('SIGKILL'));
  const ended = Promise.all([text(child.stderr), once(child, 'exit')]);
  await whenRead();
  child.kill('SIGINT');
  const [stderr, [, signal]] = await ended;
  expect(signal).toBe('SIGINT');
  expect(stderr).toContain(`built.js: ${INTERRUPTED}`);
  const trace = JSON.parse(readFileSync(join(folder, 'out.json'), 'utf8'));
  expect(siteOf(trace, 'app:sold')).toMatchObject({ mapped: false, line: 1 });
});
