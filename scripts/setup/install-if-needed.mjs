import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from './project-root.mjs';
import { runCommand } from './run-command.mjs';

const readPackages = (lockFile) => JSON.parse(readFileSync(lockFile, 'utf8')).packages;

/** npm's own record of what it installed, so an install made by hand counts. */
function readInstalled(root) {
  try {
    return readPackages(join(root, 'node_modules', '.package-lock.json'));
  } catch {
    return {};
  }
}

/** Whether a package that `isNeeded` is missing, or any is not as the lock file has it. */
function needsInstall(root, isNeeded) {
  const installed = readInstalled(root);
  return Object.entries(readPackages(join(root, 'package-lock.json'))).some(([path, wanted]) => {
    // The project and its workspaces are listed too.
    if (!path.includes('node_modules/') || wanted.link) return false;
    const found = installed[path];
    if (!found) return isNeeded(path, wanted);
    return found.version !== wanted.version || !existsSync(join(root, path));
  });
}

function install(root, flags = []) {
  console.log(root === projectRoot ? 'Installing dependencies...' : `Installing dependencies in ${root}...`);
  // No dependency needs its install script, and the caller builds the project itself.
  // An emitter that is only tested against warns that it wants a newer Node.
  runCommand(
    'npm',
    ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error', ...flags],
    {
      cwd: root,
      shell: process.platform === 'win32',
    },
  );
}

/** Installs everything in the lock file. */
export function installIfNeeded(root = projectRoot) {
  // The lock file lists the optional binaries of every platform.
  if (needsInstall(root, (_path, { optional }) => !optional)) install(root);
}

/** Installs what the root's own package.json lists, and leaves out the workspace of test packages. */
export function installForStart(root = projectRoot) {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const ownPaths = Object.keys({ ...dependencies, ...devDependencies }).map((name) => `node_modules/${name}`);
  if (!needsInstall(root, (path) => ownPaths.includes(path))) return;
  // `npm ci` empties node_modules first, so a workspace that was installed has to be installed again.
  const hasWorkspace = Object.values(readInstalled(root)).some(({ link }) => link);
  install(root, hasWorkspace ? [] : ['--workspaces=false']);
}
