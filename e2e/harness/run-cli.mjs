import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { projectRoot } from '../../scripts/setup/project-root.mjs';

export const startCli = (args, options) =>
  spawn(process.execPath, [join(projectRoot, 'dist', 'cli.js'), ...args], options);

/** Runs the built `pubscope` command. Returns `{ code, stdout, stderr }`. */
export async function runCli(args, { input = '', cwd } = {}) {
  const child = startCli(args, { cwd });
  child.stdin.on('error', () => {}).end(input);
  const [stdout, stderr, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'exit'),
  ]);
  return { code, stdout, stderr };
}
