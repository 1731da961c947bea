// Packs dist/extension/ for a browser's store. The zip goes to the path given, or beside package.json.
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { zipSync } from 'fflate';
import { projectRoot } from './setup/project-root.mjs';

const folder = join(projectRoot, 'dist', 'extension');
const { version } = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
const out = process.argv[2] ?? join(projectRoot, `pubscope-extension-${version}.zip`);

const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) =>
  statSync(join(folder, file)).isFile(),
);
const entries = files.sort().map((file) => [file.replaceAll(sep, '/'), readFileSync(join(folder, file))]);
// One date for all, so that the same build gives the same zip.
writeFileSync(out, zipSync(Object.fromEntries(entries), { level: 9, mtime: new Date(2020, 0, 1) }));
console.log(`Wrote ${out}`);
