import { readFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import type { Transformed } from '../transform.ts';
import { composeMaps } from './compose-maps.ts';

const MAP_COMMENT = /^\/\/[#@] sourceMappingURL=(\S+)\s*$/gm;

/** The rewritten code, ending in a map that leads through the one that `original` named. esbuild reads the last. */
export async function withInlineMap(path: string, original: string, rewritten: Transformed): Promise<string> {
  const address = [...original.matchAll(MAP_COMMENT)].at(-1)?.[1];
  const earlier = address === undefined ? undefined : await readMap(address, path);
  const map = Buffer.from(JSON.stringify(composeMaps(rewritten, earlier))).toString('base64');
  return `${rewritten.code}\n//# sourceMappingURL=data:application/json;base64,${map}\n`;
}

/** Undefined if it is missing or broken, as in many a published package. */
async function readMap(address: string, path: string): Promise<object | undefined> {
  try {
    const url = new URL(address, pathToFileURL(path));
    const map = JSON.parse(
      url.protocol === 'data:' ? await (await fetch(url)).text() : await readFile(url, 'utf8'),
    );
    if (typeof map.mappings !== 'string') return undefined;
    if (url.protocol === 'data:') return map;
    // Its sources are relative to its own folder, and will be read as relative to the script's.
    return { ...map, sourceRoot: address.slice(0, address.lastIndexOf('/') + 1) + (map.sourceRoot ?? '') };
  } catch {
    return undefined;
  }
}
