import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { projectRoot } from '../../scripts/setup/project-root.mjs';
import { readTrace } from '../../trace/file/read-trace.ts';

/** A folder, with a space in its name, that holds these files and the named packages. `test` is a test's context. */
export function programFolder(test, files, packages = []) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'pubscope program ')));
  test.onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const name of ['tmp', 'node_modules']) mkdirSync(join(folder, name));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  for (const path of packages)
    symlinkSync(join(projectRoot, path), join(folder, path.replace(/^stacks\//, '')));
  return folder;
}

/** Starts `pubscope run -o trace.json` in a process group of its own, as a shell would. */
export function startRun(
  test,
  folder,
  command,
  { env, node = process.execPath, cli = join(projectRoot, 'dist/cli.js') } = {},
) {
  const child = spawn(node, [cli, 'run', '-o', 'trace.json', '--', ...command], {
    cwd: folder,
    detached: true,
    env: { ...process.env, NODE_OPTIONS: undefined, TMPDIR: join(folder, 'tmp'), ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text));
  const closed = once(child, 'close');
  const signalGroup = (signal) => process.kill(-Number(child.pid), signal);
  test.onTestFinished(async () => {
    if (child.exitCode === null && child.signalCode === null) signalGroup('SIGKILL');
    await closed;
  });
  return {
    child,
    signalGroup,
    async printed(text) {
      while (!output.stdout.includes(text)) await once(child.stdout, 'data');
    },
    /** Resolves to `{ code, signal, stdout, stderr, trace }`. */
    ended: closed.then(async ([code, signal]) => {
      const file = join(folder, 'trace.json');
      const read = existsSync(file) ? await readTrace(new Blob([readFileSync(file)])) : undefined;
      return { code, signal, ...output, trace: read?.trace };
    }),
  };
}

/** The publishes whose names begin with `app:`, each as `context bus event file:line`. */
export function appPublishes({ publishes, contexts, buses, sites }) {
  const nameOf = (records, wanted) => records.find(({ id }) => id === wanted).name;
  return publishes
    .filter(({ event }) => event.startsWith('app:'))
    .map(({ context, bus, event, site }) => {
      const { file, line } = sites[site];
      return `${nameOf(contexts, context)} ${nameOf(buses, bus)} ${event} ${file.split('/').at(-1)}:${line}`;
    });
}
