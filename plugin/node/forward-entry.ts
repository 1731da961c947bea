import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const ENTRY = /[/\\]dist[/\\](cjs[/\\])?(pubscope(?:-export|-otel)?)\.js$/;

const dist = dirname(dirname(fileURLToPath(import.meta.url)));

/**
 * For an entry of the program's own copy of Pubscope, a text that leads to this copy. With one recorder nothing is
 * recorded twice, and the program's `configure`, with its `redact`, holds for all that is traced.
 */
export function forwardEntry(path: string): string | undefined {
  const [, isCommonJs, name] = ENTRY.exec(path) ?? [];
  if (name === undefined || path.startsWith(join(dist, '/'))) return undefined;
  if (!isCommonJs) return `export * from ${JSON.stringify(pathToFileURL(join(dist, `${name}.mjs`)))};`;
  const own = join(dist, 'cjs', `${name}.js`);
  if (name !== 'pubscope-otel') return `module.exports = require(${JSON.stringify(own)});`;
  // This one has a peer, which only the program's own folder is sure to have.
  return readFileSync(own, 'utf8').replaceAll(
    /require\("(\.\/[^"]+)"\)/g,
    (_, chunk: string) => `require(${JSON.stringify(join(dist, 'cjs', chunk))})`,
  );
}
