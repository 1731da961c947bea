import { basename } from 'node:path';
import type { Plugin } from 'vite';

/** Resolves `pubscope` to one built file for every importer, wherever it is installed, so that there is one recorder. */
export const resolveEntry = (file: string, serverFile = file): Plugin => ({
  name: `pubscope:resolve:${basename(file)}`,
  enforce: 'pre',
  // Pre-bundled, it would be a second copy beside the files that the set-up imports.
  config: () => ({ optimizeDeps: { exclude: ['pubscope'] } }),
  resolveId: {
    filter: { id: /^pubscope$/ },
    handler(id, importer, { ssr }) {
      // Vite before 6.3 knows no filters.
      if (id !== 'pubscope') return undefined;
      return this.resolve(ssr ? serverFile : file, importer);
    },
  },
});
