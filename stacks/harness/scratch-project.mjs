import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { onTestFinished } from 'vitest';
import { stacksRoot } from '../../scripts/setup/project-root.mjs';

/** Without what would point a nested test runner back at this one. */
export const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(VITEST|NODE_ENV)/.test(name)),
);

export const installed = (path) => join(stacksRoot, 'node_modules', path);

/** A CommonJS project of these files, which finds the packages of stacks/ and lasts for one test. */
export function scratchProject(files) {
  const folder = mkdtempSync(join(stacksRoot, '.build-project-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  // With no tsconfig of its own, tools would follow the project's `paths` to the sources.
  for (const [name, text] of Object.entries({ 'package.json': '{}', 'tsconfig.json': '{}', ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return {
    folder,
    readJson: (name) => JSON.parse(readFileSync(join(folder, name), 'utf8')),
    /** Resolves to `{ code, output }`. */
    run: (args, program = process.execPath, variables = {}) =>
      new Promise((resolve) =>
        execFile(program, args, { cwd: folder, env: { ...env, ...variables } }, (error, stdout, stderr) =>
          resolve({
            code: error ? (error.code ?? error.signal) : 0,
            output: stripVTControlCharacters(stdout + stderr),
          }),
        ),
      ),
  };
}
