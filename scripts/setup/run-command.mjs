import { spawnSync } from 'node:child_process';
import { projectRoot } from './project-root.mjs';

/** Runs a program on this terminal, and throws an error that names it unless it succeeds. */
export function runCommand(command, args, options = {}) {
  const { error, status, signal } = spawnSync(command, args, {
    cwd: projectRoot,
    stdio: 'inherit',
    ...options,
  });
  if (status === 0) return;
  const why = error ? `could not start: ${error.message}` : `ended with ${signal ?? `exit code ${status}`}`;
  throw new Error(`\`${[command, ...args].join(' ')}\` ${why}`);
}

export const runNode = (args, options) => runCommand(process.execPath, args, options);
