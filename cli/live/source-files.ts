import { open, readFile, realpath, stat } from 'node:fs/promises';

const SOURCE_NAME = /\.(?:[cm]?[jt]sx?|map|map\.json|coffee|vue|svelte|astro)$/i;
/** A script with no extension, such as `bin/www`. */
const NODE_SHEBANG = /^#!.*\b(?:node|tsx)\b/;
const SHEBANG_BYTES = 128;
const MAX_BYTES = 200 * 2 ** 20;

async function startsAsScript(path: string): Promise<boolean> {
  const file = await open(path);
  try {
    const { buffer } = await file.read(Buffer.alloc(SHEBANG_BYTES), 0, SHEBANG_BYTES, 0);
    return NODE_SHEBANG.test(buffer.toString());
  } finally {
    await file.close();
  }
}

/**
 * The real path of a script, a source map or an original source. Rejects for any other file: a map's `sources` and
 * an error's `stack` are only text, and a link can give any file a script's name.
 */
export async function sourcePath(location: string | URL): Promise<string> {
  const path = await realpath(location);
  const stats = await stat(path);
  const isSource = stats.isFile() && (SOURCE_NAME.test(path) || (await startsAsScript(path)));
  if (!isSource) throw new Error('it is not a script or a source map');
  if (stats.size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 2 ** 20} MB`);
  return path;
}

export const readSource = async (url: URL): Promise<string> => readFile(await sourcePath(url), 'utf8');
