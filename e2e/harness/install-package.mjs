import { exec } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { projectRoot } from '../../scripts/setup/project-root.mjs';

const NOT_SOURCE = /^(node_modules|dist|\.git|\.scratch|\.build-.*)$/;

/** Without what `npm test` and Vitest set, which would point a nested npm or Vitest back at this checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|VITEST|NODE_ENV)/.test(name),
  ),
);

const shell = (command, cwd) =>
  new Promise((resolve) =>
    exec(command, { cwd, env }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    ),
  );

async function succeed(command, cwd) {
  const { code, stdout, stderr } = await shell(command, cwd);
  if (code !== 0) throw new Error(`${command} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** Copies the files as they are now, committed or not, as a fresh clone would have them. */
function copySources(folder) {
  cpSync(projectRoot, folder, { recursive: true, filter: (path) => !NOT_SOURCE.test(basename(path)) });
}

const SOURCES = {
  async pack(root) {
    const output = await succeed(`npm pack --ignore-scripts --pack-destination "${root}"`, projectRoot);
    return join(root, output.trim().split('\n').at(-1));
  },
  link(root) {
    const checkout = join(root, 'checkout');
    copySources(checkout);
    return checkout;
  },
  async git(root) {
    const repository = join(root, 'repository');
    copySources(repository);
    const as = '-c user.name=test -c user.email=test@localhost -c commit.gpgsign=false';
    await succeed(`git init -q && git add -A && git ${as} commit -qm sources`, repository);
    return `git+${pathToFileURL(repository).href}`;
  },
};

/** A new project outside the checkout, with the package installed from `pack`, `git` or a `link` to a fresh clone. */
export async function installPackage(source) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'pubscope-install-')));
  const folder = join(root, 'app');
  const write = (name, text) => writeFileSync(join(folder, name), text);
  mkdirSync(folder);
  write('package.json', '{ "name": "app", "type": "module" }');
  await succeed(`npm install --prefer-offline --no-audit --no-fund "${await SOURCES[source](root)}"`, folder);
  return {
    folder,
    write,
    /** Resolves to `{ code, stdout, stderr }`. */
    run: (command) => shell(command, folder),
    remove: () => rmSync(root, { recursive: true, force: true }),
  };
}
