import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { projectRoot } from '../scripts/setup/project-root.mjs';

/** The short hash of the commit that `name` stands for, or null if this repository has none. */
export function findCommit(name) {
  const args = ['rev-parse', '--verify', '--quiet', '--short', '--end-of-options', `${name}^{commit}`];
  const { error, status, stdout } = spawnSync('git', args, { cwd: projectRoot, encoding: 'utf8' });
  if (error) throw new Error(`git could not start: ${error.message}`);
  return status === 0 ? stdout.trim() : null;
}

/**
 * Builds a commit in a temporary folder, with its own build script and this checkout's packages. Returns
 * `{ alias, remove }`, where `alias` puts that library in the place of bench/page/baseline.js.
 */
export function buildBaseline(commit) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'pubscope-baseline-')));
  const remove = () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  const run = (command, args, cwd) => execFileSync(command, args, { cwd, stdio: 'pipe' });
  const entry = join(folder, 'baseline.js');
  try {
    run('git', ['archive', '--output', join(folder, 'sources.tar'), commit], projectRoot);
    run('tar', ['-xf', 'sources.tar'], folder);
    symlinkSync(join(projectRoot, 'node_modules'), join(folder, 'node_modules'), 'junction');
    run(process.execPath, ['scripts/build.mjs'], folder);
    writeFileSync(entry, `export * as baseline from './dist/pubscope.js';\n`);
  } catch (cause) {
    remove();
    throw new Error(`Commit ${commit} could not be built: ${cause.message}`, { cause });
  }
  return { alias: [{ find: /^\.\/baseline\.js$/, replacement: entry }], remove };
}
