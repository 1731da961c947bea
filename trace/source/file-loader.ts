import { messageOf } from './failure.ts';
import type { SourceLoader } from './loader.ts';

/** Reads local files only, for Node. Resolve with the working directory's `file:` URL as `pageUrl`. */
export function createFileLoader(readFile: (fileUrl: URL) => Promise<string>): SourceLoader {
  return {
    async read(url) {
      if (url.protocol !== 'file:') throw new Error('it is not a local file');
      try {
        return { url: url.href, text: await readFile(url) };
      } catch (cause) {
        // Node's message holds the whole path, and a reason ends up in exported traces.
        const code = cause instanceof Error && 'code' in cause ? String(cause.code) : messageOf(cause);
        throw new Error(code === 'ENOENT' ? 'there is no such file' : code, { cause });
      }
    },
  };
}
