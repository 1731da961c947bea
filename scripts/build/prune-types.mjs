import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** `tsc` declares every file that an entry runs. This keeps those that the entries' own declarations lead to. */
export function pruneTypes(tsc) {
  const { include, compilerOptions } = JSON.parse(readFileSync('tsconfig.build.json', 'utf8'));
  const { outDir } = compilerOptions;
  const entries = include.map((source) => join(outDir, source.replace(/\.ts$/, '.d.ts')));
  const listed = execFileSync(
    process.execPath,
    [tsc, '--ignoreConfig', '--listFilesOnly', '--moduleResolution', 'bundler', ...entries],
    { encoding: 'utf8' },
  );
  const reached = new Set(listed.split(/\r?\n/).map((path) => resolve(path)));
  for (const name of readdirSync(outDir, { recursive: true })) {
    const path = resolve(outDir, name);
    if (name.endsWith('.d.ts') && !reached.has(path)) rmSync(path);
  }
}
