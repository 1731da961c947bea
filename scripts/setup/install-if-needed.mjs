import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from './project-root.mjs';
import { runCommand } from './run-command.mjs';

const readPackages = (lockFile) => JSON.parse(readFileSync(lockFile, 'utf8')).packages;

/** Compares the lock file with npm's own record of what it installed, so an install made by hand counts. */
export function needsInstall(root = projectRoot) {
  const locked = readPackages(join(root, 'package-lock.json'));
  let installed;
  try {
    installed = readPackages(join(root, 'node_modules', '.package-lock.json'));
  } catch {
    return true;
  }
  return Object.entries(locked).some(([path, wanted]) => {
    if (path === '') return false;
    const found = installed[path];
    // The lock file lists the optional binaries of every platform.
    if (!found) return !wanted.optional;
    return found.version !== wanted.version || !existsSync(join(root, path));
  });
}

export function installIfNeeded(root = projectRoot) {
  if (!needsInstall(root)) return;
  console.log(root === projectRoot ? 'Installing dependencies...' : `Installing dependencies in ${root}...`);
  // No dependency needs its install script, and the caller builds the project itself.
  // An emitter that is only tested against warns that it wants a newer Node.
  runCommand(
    'npm',
    ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'],
    {
      cwd: root,
      shell: process.platform === 'win32',
    },
  );
}
