import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { builtForFirefox } from '../scripts/firefox/open-toolbox.mjs';
import { projectRoot, stacksRoot } from '../scripts/setup/project-root.mjs';

const node = (script, ...args) =>
  execFileSync(process.execPath, [join(projectRoot, script), ...args], { encoding: 'utf8' });

test('web-ext lint has no error and no warning', () => {
  const webExt = join(stacksRoot, 'node_modules/web-ext/bin/web-ext.js');
  const args = ['lint', '--source-dir', builtForFirefox, '--output', 'json', '--no-config-discovery'];
  const { stdout } = spawnSync(process.execPath, [webExt, ...args], {
    encoding: 'utf8',
    env: { ...process.env, NO_UPDATE_NOTIFIER: '1' },
  });
  expect(JSON.parse(stdout)).toMatchObject({ errors: [], warnings: [], metadata: { name: 'Pubscope' } });
});

test("each store gets its zip, and only Firefox's has a background script", () => {
  const folder = mkdtempSync(join(tmpdir(), 'pubscope-zip-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const paths = ['chrome.zip', 'firefox.zip'].map((name) => join(folder, name));
  node('scripts/zip-extension.mjs', ...paths);
  const [chrome, firefox] = paths.map((path) => unzipSync(readFileSync(path)));
  const manifestOf = (files) => JSON.parse(strFromU8(files['manifest.json']));
  expect(Object.keys(firefox).filter((name) => !(name in chrome))).toEqual(['background.js']);
  expect(manifestOf(firefox).background).toEqual({ scripts: ['background.js'] });
  expect(manifestOf(chrome)).not.toHaveProperty('background');
});

test('extension --firefox prints the folder first, and then how to load it', () => {
  const [folder, ...rest] = node('dist/cli.js', 'extension', '--firefox').split('\n');
  expect(existsSync(join(folder, 'background.js'))).toBe(true);
  expect(rest.join()).toContain('Load Temporary Add-on');
});
