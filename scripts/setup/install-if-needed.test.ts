import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { installForStart, installIfNeeded } from './install-if-needed.mjs';

/** A project whose two packages are tarballs beside it, so that the real npm needs no registry. */
function makeProject() {
  const root = mkdtempSync(join(tmpdir(), 'pubscope-workspace-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const writePackage = (folder, fields) => {
    mkdirSync(join(root, folder), { recursive: true });
    writeFileSync(join(root, folder, 'package.json'), JSON.stringify({ version: '1.0.0', ...fields }));
  };
  for (const name of ['builder', 'tester']) writePackage(`sources/${name}`, { name });
  writePackage('.', { workspaces: ['tests'], devDependencies: { builder: 'file:builder-1.0.0.tgz' } });
  writePackage('tests', { devDependencies: { tester: 'file:../tester-1.0.0.tgz' } });
  execSync('npm pack ./sources/builder ./sources/tester && npm install --package-lock-only --no-audit', {
    cwd: root,
    stdio: 'pipe',
  });
  return root;
}

test('a start installs no test package and removes none, and nothing is installed twice', () => {
  const root = makeProject();
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const after = (install) => {
    log.mockClear();
    install(root);
    const has = ['builder', 'tester'].filter((name) => existsSync(join(root, 'node_modules', name)));
    return { ranNpm: log.mock.calls.length > 0, has };
  };
  expect(after(installForStart)).toEqual({ ranNpm: true, has: ['builder'] });
  expect(after(installForStart)).toEqual({ ranNpm: false, has: ['builder'] });
  expect(after(installIfNeeded)).toEqual({ ranNpm: true, has: ['builder', 'tester'] });
  expect(after(installIfNeeded)).toEqual({ ranNpm: false, has: ['builder', 'tester'] });
  expect(after(installForStart)).toEqual({ ranNpm: false, has: ['builder', 'tester'] });
  rmSync(join(root, 'node_modules/builder'), { recursive: true });
  expect(after(installForStart)).toEqual({ ranNpm: true, has: ['builder', 'tester'] });
}, 120_000);
