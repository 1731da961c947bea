import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { appPublishes, programFolder, startRun } from '../e2e/harness/run-program.mjs';
import { appPath } from './harness/prepare-run.mjs';
import { installed } from './harness/scratch-project.mjs';

const NODES = [
  ['the default Node', process.execPath],
  ...[22, 24].map((line) => [`Node ${line}`, installed(`node${line}-linux-x64/bin/node`)]),
];

/** Each program's exit code, a sign that it ran to its end, and how often it publishes. */
const PROGRAMS = [
  { name: 'fastify', code: 0, printed: '"msg":"closed"', publishes: 2 },
  { name: 'ws', code: 9, printed: 'listeners left 0', publishes: 2 },
  { name: 'execa', code: 0, printed: "signal: 'SIGTERM'", publishes: 5 },
  { name: 'piscina', code: 0, printed: 'AbortError', publishes: 5 },
];

/** What differs between any two runs of a logger, and the stacks, which have room for fewer of the app's frames. */
const steady = (text) =>
  text.replaceAll(
    /"(time|pid|responseTime|remotePort)":[\d.]+|(?<=127\.0\.0\.1:)\d+|"stack":"(\\.|[^"])*"/g,
    '…',
  );

const runPlain = (node, args, cwd) =>
  new Promise((resolve) =>
    execFile(node, args, { cwd, env: { ...process.env, NODE_OPTIONS: undefined } }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    ),
  );

describe.for(NODES)('on %s', ([, node]) => {
  test.for(PROGRAMS)(
    'a program on $name prints and exits the same, plain and traced',
    async (program, context) => {
      const folder = programFolder(context, {});
      const script = appPath('node-programs', `${program.name}.mjs`);
      const plain = await runPlain(node, [script], folder);
      expect(plain).toMatchObject({ code: program.code, stdout: expect.stringContaining(program.printed) });

      const { code, stdout, stderr, trace } = await startRun(context, folder, [node, script]).ended;
      expect({ code, stdout: steady(stdout), stderr }).toEqual({
        code: plain.code,
        stdout: steady(plain.stdout),
        stderr: `${plain.stderr}pubscope: wrote the trace to trace.json\n`,
      });
      expect(appPublishes(trace)).toHaveLength(program.publishes);
    },
  );
});

test('a logger whose reader has gone ends as it does untraced', async (context) => {
  const folder = programFolder(context, { 'app.js': `require('pino')().info('hello');` }, [
    'stacks/node_modules/pino',
  ]);
  const plain = spawn(process.execPath, [join(folder, 'app.js')]);
  const traced = startRun(context, folder, [process.execPath, 'app.js']);
  for (const child of [plain, traced.child]) child.stdout.destroy();
  expect([(await once(plain, 'exit'))[0], (await traced.ended).code]).toEqual([0, 0]);
});
