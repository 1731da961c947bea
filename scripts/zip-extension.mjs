// Packs the extension for Chrome's store and for Firefox's, beside package.json.
// `zip-extension.mjs FILE [FIREFOX_FILE]` writes only the files that it is given.
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { zipSync } from 'fflate';
import { projectRoot } from './setup/project-root.mjs';

function pack(build, path) {
  const folder = join(projectRoot, 'dist', build);
  const { version } = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
  const out = path ?? join(projectRoot, `pubscope-${build}-${version}.zip`);
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) =>
    statSync(join(folder, file)).isFile(),
  );
  const entries = files.sort().map((file) => [file.replaceAll(sep, '/'), readFileSync(join(folder, file))]);
  // One date for all, so that the same build gives the same zip.
  writeFileSync(out, zipSync(Object.fromEntries(entries), { level: 9, mtime: new Date(2020, 0, 1) }));
  console.log(`Wrote ${out}`);
}

const [chromeFile, firefoxFile] = process.argv.slice(2);
pack('extension', chromeFile);
if (chromeFile === undefined || firefoxFile !== undefined) pack('extension-firefox', firefoxFile);
