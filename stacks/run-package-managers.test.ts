import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { appPublishes, programFolder } from '../e2e/harness/run-program.mjs';
import { projectRoot } from '../scripts/setup/project-root.mjs';
import { readTrace } from '../trace/file/read-trace.ts';

const installed = (path) => join(projectRoot, 'stacks/node_modules', path);
const YARN = installed('@yarnpkg/cli-dist/bin/yarn.js');
const PNPM = installed('pnpm/bin/pnpm.cjs');
const CLI = join(projectRoot, 'dist/cli.js');
const RUN = ['run', '-o', 'trace.json', '--'];

/** Copies a package, and those of its dependencies that are installed, so that no registry is needed. */
function vendor(folder, name) {
  const from = name === 'pubscope' ? projectRoot : join(projectRoot, 'node_modules', name);
  const to = join(folder, 'vendor', name);
  const { dependencies, optionalDependencies, ...manifest } = JSON.parse(
    readFileSync(join(from, 'package.json'), 'utf8'),
  );
  const part = name === 'pubscope' ? 'dist' : '';
  cpSync(join(from, part), join(to, part), {
    recursive: true,
    filter: (path) => !path.includes('dist/extension'),
  });
  const needed = Object.keys({ ...dependencies, ...optionalDependencies })
    .filter((each) => existsSync(join(projectRoot, 'node_modules', each)))
    .map((each) => [each, vendor(folder, each)]);
  const local = {
    dependencies: Object.fromEntries(needed),
    devDependencies: {},
    scripts: {},
    workspaces: undefined,
  };
  writeFileSync(join(to, 'package.json'), JSON.stringify({ ...manifest, ...local }));
  return `file:${to}`;
}

function project(context, install) {
  const folder = programFolder(context, {
    'app.mjs': `import mitt from 'mitt'; import './old.cjs'; const screen = mitt(); screen.emit('app:shown'); console.log('ran');`,
    'old.cjs': `const Emitter = require('eventemitter3'); const jobs = new Emitter(); jobs.emit('app:queued');`,
    'parent.cjs': `require('node:child_process').execFileSync(process.execPath, ['-p', '"ran"'], { env: {}, stdio: 'inherit' });`,
    'yarn.lock': '',
  });
  const dependencies = Object.fromEntries(
    ['pubscope', 'mitt', 'eventemitter3'].map((name) => [name, vendor(folder, name)]),
  );
  const manifest = { type: 'module', dependencies, scripts: { start: 'node app.mjs' } };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  const env = {
    HOME: join(folder, 'tmp'),
    PATH: process.env.PATH,
    NODE_NO_WARNINGS: '1',
    YARN_ENABLE_TELEMETRY: '0',
    YARN_ENABLE_NETWORK: '0',
    npm_config_update_notifier: 'false',
  };
  execFileSync(process.execPath, install, { cwd: folder, env });
  return async (args, node = process.execPath) => {
    const PATH = `${dirname(node)}:${env.PATH}`;
    const { status, stdout, stderr } = spawnSync(node, args, {
      cwd: folder,
      env: { ...env, PATH },
      encoding: 'utf8',
    });
    expect([status, stdout], stderr).toEqual([0, 'ran\n']);
    const { trace } = await readTrace(new Blob([readFileSync(join(folder, 'trace.json'))]));
    return {
      stderr,
      publishes: appPublishes(trace),
      advice: trace.contexts.flatMap(({ advice }) => advice ?? []),
    };
  };
}

const TRACED = {
  stderr: 'pubscope: wrote the trace to trace.json\n',
  publishes: ['app.mjs jobs app:queued old.cjs:1', 'app.mjs screen app:shown app.mjs:1'],
  advice: [],
};

test("under Yarn's Plug'n'Play a program is traced, whichever of the two starts the other", async (context) => {
  const run = project(context, [YARN, 'install']);
  for (const node of [process.execPath, installed('node24-linux-x64/bin/node')]) {
    expect(await run([YARN, 'pubscope', ...RUN, 'node', 'app.mjs'], node)).toEqual(TRACED);
    expect(await run([CLI, ...RUN, 'node', YARN, 'start'], node)).toEqual(TRACED);
  }
  const { stderr } = await run([YARN, 'pubscope', ...RUN, 'node', 'parent.cjs']);
  expect(stderr).toContain("not traced, since it runs without Yarn's Plug'n'Play");
}, 300_000);

test('under pnpm a script is traced', async (context) => {
  const run = project(context, [PNPM, 'install', '--offline']);
  expect(await run([PNPM, 'exec', 'pubscope', ...RUN, 'node', PNPM, '--silent', 'start'])).toEqual(TRACED);
});
