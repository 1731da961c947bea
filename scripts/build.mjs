// Writes the library to dist/ and the unpacked extensions to dist/extension/ and dist/extension-firefox/.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chmodSync, cpSync, rmSync } from 'node:fs';
import { build } from 'vite';
import { pruneTypes } from './build/prune-types.mjs';
import { writeEntries } from './build/write-entries.mjs';
import { writeFirefoxExtension } from './build/write-firefox-extension.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
// Vite follows NODE_ENV, which a test runner or a user's shell may have set.
process.env.NODE_ENV = 'production';

rmSync('dist', { recursive: true, force: true });
for (const mode of [
  'viewer',
  'library',
  'classicSetUp',
  'extension',
  'contentScript',
  'siteScript',
  'busScript',
  'firefoxBackground',
  'plugin',
  'cli',
  'runScripts',
  'editorLauncher',
]) {
  // The check of plugin timings warns about a busy machine, not about the code.
  await build({ mode, build: { rolldownOptions: { checks: { pluginTimings: false } } } });
}

// `pubscope run` uses these two as they are written.
cpSync('preload/guard.cjs', 'dist/cjs/pubscope-preload.js');
cpSync('preload/launch/node-shim.sh', 'dist/shim/node');
chmodSync('dist/shim/node', 0o755);

const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc');
execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
pruneTypes(tsc);
writeEntries();
writeFirefoxExtension();
console.log('Built the library in dist/ and the extension in dist/extension/ and dist/extension-firefox/.');
