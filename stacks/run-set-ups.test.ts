import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { appPublishes, programFolder, startRun } from '../e2e/harness/run-program.mjs';
import { projectRoot } from '../scripts/setup/project-root.mjs';

const nodeOf = (version) => join(projectRoot, `stacks/node_modules/node${version}-linux-x64/bin/node`);
const NODES = [
  ['the default Node', process.execPath],
  ['Node 24', nodeOf('24')],
];
const CLI = join(projectRoot, 'dist/cli.js');
const WROTE = 'pubscope: wrote the trace to trace.json\n';
const RESTRICTED =
  "pubscope: a Node process is not traced, since it uses Node's permission model, which Pubscope does not widen\n";

/** A bus that only a rewrite of its file can make visible. */
const bus = (
  event,
) => `class Bus { all = []; on(name, listener) { this.all.push(listener); } emit(name) { for (const each of this.all) each(); } }
const cart = new Bus(); cart.on('app:${event}', () => {}); cart.emit('app:${event}');`;
const eventsOf = (trace) => appPublishes(trace).map((line) => line.split(' app:')[1].split(' ')[0]);
const manifest = (start) => JSON.stringify({ scripts: { start } });
const NPM_START = ['npm', 'run', '--silent', 'start'];

/** Runs the command traced, and holds its output and exit code to those of a plain run that succeeds. */
async function runBothWays(context, folder, [command, ...args]) {
  const env = {
    PATH: `${dirname(process.execPath)}:${process.env.PATH}`,
    npm_config_update_notifier: 'false',
  };
  const plain = spawnSync(command, args, {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, NODE_OPTIONS: undefined, ...env },
  });
  expect(plain.status, plain.stderr).toBe(0);
  const traced = await startRun(context, folder, [command, ...args], { env }).ended;
  expect([traced.code, traced.stdout], traced.stderr).toEqual([0, plain.stdout]);
  return traced;
}

describe.for([...NODES, ...['22.18', '24.11'].map((version) => [`Node ${version}`, nodeOf(version)])])(
  'modules on %s',
  ([, node]) => {
    const files = {
      'hooks.mjs': 'export const load = (url, context, next) => next(url, context);',
      'register.mjs': `import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);`,
      'old.cjs': `${bus('required')} console.log(typeof require.cache, typeof require.extensions); if (!new.target) return;`,
      'app.mjs': `import './old.cjs'; import { readFileSync } from 'node:fs'; ${bus('imported')} console.log(String(readFileSync));`,
    };

    test.for([
      ['no loader', []],
      ['a loader', ['--import', './register.mjs']],
    ])('with %s, imported CommonJS is as ever, and both kinds are traced', async ([, flags], context) => {
      const { trace, stderr } = await runBothWays(context, programFolder(context, files), [
        node,
        ...flags,
        'app.mjs',
      ]);
      expect([eventsOf(trace), stderr]).toEqual([['required', 'imported'], WROTE]);
    });
  },
);

test('a file that Node runs and the parser refuses is named in the trace', async (context) => {
  // Sloppy code may assign to a call, which fails only when it runs.
  const folder = programFolder(context, { 'app.cjs': `${bus('lost')} if (false) cart.on() = 1;` });
  const { trace } = await runBothWays(context, folder, ['node', 'app.cjs']);
  expect(trace.contexts[0].advice).toEqual([expect.stringContaining('app.cjs could not be parsed')]);
});

describe('options', () => {
  const files = {
    '.env': 'NODE_OPTIONS="--require ./set-up.cjs"\n',
    'set-up.cjs': `console.log('set up');`,
    'app.cjs': `${bus('ran')} console.log(process.title, process.execArgv, process.argv0, process.env.PATH, process.permission?.has('fs.write'));`,
  };
  const parent = (
    args,
  ) => `const { spawn, spawnSync, execSync } = require('node:child_process'); const args = ${JSON.stringify([...args, 'app.cjs'])};
    spawnSync(process.execPath, args, { stdio: 'inherit' }); execSync('node ' + args.join(' '), { stdio: 'inherit' }); spawn('node', args, { stdio: 'inherit' });`;
  const ways = (flags) => [
    ['directly', ['node', ...flags, 'app.cjs'], {}, 1],
    ['in an npm script', NPM_START, { 'package.json': manifest(`node ${flags.join(' ')} app.cjs`) }, 1],
    ['in a shell script', ['sh', 'start.sh'], { 'start.sh': `node ${flags.join(' ')} app.cjs` }, 1],
    ['in children', ['node', 'parent.cjs'], { 'parent.cjs': parent(flags) }, 3],
  ];

  test.for(ways(['--env-file', '.env']))(
    "an env file's NODE_OPTIONS hold %s, and the program is traced",
    async ([, command, more, runs], context) => {
      const folder = programFolder(context, { ...files, ...more });
      const { trace, stdout, stderr } = await runBothWays(context, folder, command);
      expect(stdout).toContain('set up');
      expect([eventsOf(trace), stderr]).toEqual([Array(runs).fill('ran'), WROTE]);
    },
  );

  const permission =
    spawnSync(process.execPath, ['--permission', '-e', '']).status === 0
      ? '--permission'
      : '--experimental-permission';
  const restrict = ['--no-warnings', permission, '--allow-fs-read=./app.cjs'];

  test.for([
    ...ways(restrict),
    ['on Node 24', [nodeOf('24'), '--permission', 'app.cjs'], {}],
    ['by NODE_OPTIONS', ['sh', '-c', `NODE_OPTIONS="${restrict.join(' ')} $NODE_OPTIONS" node app.cjs`], {}],
    [
      'by an env file',
      ['node', '--env-file=.env', 'app.cjs'],
      { '.env': `NODE_OPTIONS="${restrict.join(' ')}"` },
    ],
    ["by Node's path in a shell", ['sh', '-c', `"${process.execPath}" ${restrict.join(' ')} app.cjs`], {}],
    [
      'in a thread',
      ['node', 'owner.cjs'],
      {
        'owner.cjs': `new (require('node:worker_threads').Worker)('console.log(1)', { eval: true, execArgv: ${JSON.stringify(restrict)} });`,
      },
    ],
  ])(
    'under the permission model %s, the program runs, and one line says why untraced',
    async ([, command, more], context) => {
      const { stderr } = await runBothWays(context, programFolder(context, { ...files, ...more }), command);
      expect([RESTRICTED + WROTE, `${RESTRICTED}pubscope: nothing was traced\n`]).toContain(stderr);
    },
  );

  test.for([
    ['sets NODE_OPTIONS', 'NODE_OPTIONS=--title=till node app.cjs'],
    ["empties NODE_OPTIONS, which overrides an env file's", 'NODE_OPTIONS= node --env-file=.env app.cjs'],
    ['sets NODE_OPTIONS for a command with a shebang', 'NODE_OPTIONS=--no-warnings ./tool.cjs'],
    ['has a flag of that name for the program', 'node app.cjs --permission'],
  ])('a script that %s is traced', async ([, script], context) => {
    const tool = `#!/usr/bin/env node\n${files['app.cjs']}`;
    const folder = programFolder(context, { ...files, 'tool.cjs': tool, 'package.json': manifest(script) });
    chmodSync(join(folder, 'tool.cjs'), 0o755);
    const { trace, stderr } = await runBothWays(context, folder, NPM_START);
    expect([eventsOf(trace), stderr]).toEqual([['ran'], WROTE]);
  });

  test('a child or thread with an environment of its own sees just that, and is traced', async (context) => {
    const folder = programFolder(context, {
      'app.cjs': `const { Worker } = require('node:worker_threads');
        require('node:child_process').execFileSync(process.execPath, ['job.cjs', 'again'], { env: { A: '1' }, stdio: 'inherit' });
        console.log(new Worker('./job.cjs', { env: { NODE_OPTIONS: '' } }).constructor === Worker);`,
      'job.cjs': `${bus('ran')} console.log({ ...process.env });
        if (process.argv[2]) new (require('node:worker_threads').Worker)(__filename);`,
    });
    const { trace } = await runBothWays(context, folder, ['node', 'app.cjs']);
    expect(eventsOf(trace)).toEqual(['ran', 'ran', 'ran']);
  });
});

test('where Pubscope cannot step in, Node 24 still starts under the permission model', async (context) => {
  const folder = programFolder(context, {
    'app.cjs': `console.log('ran');`,
    'start.sh': `"${nodeOf('24')}" --permission app.cjs`,
  });
  const { stderr } = await runBothWays(context, folder, ['sh', 'start.sh']);
  expect(stderr).toContain("not traced, since it uses Node's permission model");
});

test("another program's flags are not taken for Node's", async (context) => {
  const folder = programFolder(context, {
    'app.cjs': bus('ran'),
    'tool.json': '{}',
    'tool.sh': `"${process.execPath}" app.cjs`,
  });
  const command = ['sh', 'tool.sh', '--config-file', 'tool.json', '--permission'];
  const { trace, stderr } = await runBothWays(context, folder, command);
  expect([eventsOf(trace), stderr]).toEqual([['ran'], WROTE]);
});

test("a config file's nodeOptions hold, and the program is traced", async (context) => {
  const folder = programFolder(context, {
    'node.config.json': JSON.stringify({ nodeOptions: { require: ['./set-up.cjs'], title: 'till' } }),
    'set-up.cjs': `console.log('set up');`,
    'app.cjs': `${bus('ran')} console.log(process.title);`,
  });
  const command = [nodeOf('24'), '--experimental-config-file=node.config.json', 'app.cjs'];
  const { trace, stdout } = await runBothWays(context, folder, command);
  expect([stdout, eventsOf(trace)]).toEqual(['set up\ntill\n', ['ran']]);
});

test('where a shell replaces NODE_OPTIONS and names Node by its path, the message says so', async (context) => {
  const folder = programFolder(context, { 'app.cjs': `console.log('ran');` });
  const command = ['sh', '-c', `NODE_OPTIONS=--no-warnings "${process.execPath}" app.cjs`];
  const { stderr } = await runBothWays(context, folder, command);
  expect(stderr).toMatch(/^pubscope: .* replaces its NODE_OPTIONS .*\npubscope: nothing was traced\n$/);
});

describe.for([
  ['with -o', ['-o', 'trace.json']],
  ['live', ['--no-open']],
])('%s', ([, flags]) => {
  test.for([
    ['./app.js/x', 'cannot run ./app.js/x: it is not a folder'],
    ['./app.js', 'cannot run ./app.js: permission was denied'],
    ['./tmp', 'cannot run ./tmp: permission was denied'],
    ['x'.repeat(300), 'its name is too long'],
    ['', 'COMMAND is missing'],
    // Linux takes 128 KiB for one variable, which the preload then passes.
    ['true', 'its arguments and environment are too long', ' '.repeat(128 * 1024 - 30)],
  ])(
    'a command that cannot start gets a message and an exit code: %#',
    ([command, message, NODE_OPTIONS], context) => {
      const folder = programFolder(context, { 'app.js': '' });
      const { status, stderr } = spawnSync(process.execPath, [CLI, 'run', ...flags, '--', command], {
        cwd: folder,
        encoding: 'utf8',
        env: { ...process.env, NODE_OPTIONS, TMPDIR: join(folder, 'tmp') },
        timeout: 30_000,
        killSignal: 'SIGKILL',
      });
      expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
      expect([readdirSync(join(folder, 'tmp')), existsSync(join(folder, 'trace.json'))]).toEqual([[], false]);
    },
  );
});
