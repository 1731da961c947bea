import { spawnSync } from 'node:child_process';
import { projectRoot } from './project-root.mjs';

/**
 * Runs a program on this terminal, and throws an error that names it unless it succeeds. Returns its stderr, if
 * `options` has that piped.
 */
export function runCommand(command, args, options = {}) {
  const { error, status, signal, stderr } = spawnSync(command, args, {
    cwd: projectRoot,
    stdio: 'inherit',
    ...options,
  });
  if (status === 0) return stderr;
  const why = error ? `could not start: ${error.message}` : `ended with ${signal ?? `exit code ${status}`}`;
  throw new Error(`\`${[command, ...args].join(' ')}\` ${why}${stderr ? `\n${String(stderr)}` : ''}`);
}

export const runNode = (args, options) => runCommand(process.execPath, args, options);

/** Fails if the script writes to stderr. That is where every tool's warnings meet, whichever logger they pass by. */
export function runWithoutWarnings(args) {
  const warnings = runNode(args, { stdio: ['inherit', 'inherit', 'pipe'], encoding: 'utf8' }).trim();
  if (warnings !== '') throw new Error(`\`node ${args.join(' ')}\` printed a warning:\n${warnings}`);
}
