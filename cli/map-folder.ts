import { readdir, readFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createFileLoader } from '../trace/source/file-loader.ts';
import type { SourceLoader } from '../trace/source/loader.ts';
import { decode, withoutQuery } from '../trace/source/readable-location.ts';
import { scriptHash } from '../trace/source/script-hash.ts';
import { failing, UsageError } from './usage-error.ts';

const stepsOf = (path: string): string[] => decode(withoutQuery(path)).split(/[/\\]/).reverse();

/** A deployed script has often lost the comment that names its map. */
function isSameScript(text: string, hash: string): boolean {
  const bare = text.replace(/\/\/# sourceMappingURL=\S+\s*$/, '');
  return [text, bare, bare.trimEnd()].some((each) => scriptHash(each) === hash);
}

/**
 * Finds a script's map in a folder by name: `app.js` has `app.js.map`, and of several the one whose path agrees
 * most. Where the script lies beside its map, its hash must be the one that ran. `unverified` gathers the maps that
 * had to be taken on their name alone.
 */
export async function mapFolderLoader(folder: string, unverified: Set<string>): Promise<SourceLoader> {
  const files = await readdir(folder, { recursive: true }).catch(failing(`read ${folder}`));
  const maps = files.filter((file) => file.endsWith('.map'));
  if (maps.length === 0) throw new UsageError(`there is no .map file in ${folder}`);
  const byName = new Map<string, string[]>();
  for (const map of maps) {
    const name = basename(map).slice(0, -4);
    byName.set(name, [...(byName.get(name) ?? []), map]);
  }
  const read = (file: string): Promise<string> => readFile(join(folder, file), 'utf8');

  return {
    ...createFileLoader((url) => readFile(url, 'utf8')),
    async suppliedMap({ url, hash }) {
      const wanted = stepsOf(url);
      const agreement = (map: string): number =>
        [...map.slice(0, -4).split(/[/\\]/).reverse(), undefined].findIndex(
          (step, at) => step !== wanted[at] || !step,
        );
      const named = (byName.get(wanted[0]!) ?? [])
        .filter((map) => agreement(map) > 0)
        .sort((a, b) => agreement(b) - agreement(a));
      if (named.length === 0) throw new Error(`There is no ${wanted[0]}.map in the folder.`);

      const scripts = await Promise.all(
        named.map(async (map) => hash && read(map.slice(0, -4)).catch(() => undefined)),
      );
      const proven = named.find((_, at) => scripts[at] && isSameScript(scripts[at], hash!));
      const [likeliest, rival] = named.filter((_, at) => !scripts[at]);
      const map = proven ?? likeliest;
      if (!map) throw new Error(`${named[0]} belongs to another build.`);
      if (!proven && rival && agreement(rival) === agreement(map))
        throw new Error(`Both ${map} and ${rival} could be its map.`);
      if (!proven) unverified.add(map);
      return { url: pathToFileURL(resolve(folder, map)).href, text: await read(map) };
    },
  };
}
