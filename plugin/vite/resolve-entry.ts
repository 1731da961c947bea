import type { Plugin } from 'vite';
import { runtimeFile } from '../set-up-module.ts';

/** Resolves `pubscope` to one built file for every importer, wherever it is installed, so that there is one recorder. */
export const resolveEntry = (file: string): Plugin => ({
  name: `pubscope:resolve:${file}`,
  enforce: 'pre',
  // Pre-bundled, it would be a second copy beside the files that the set-up imports.
  config: () => ({ optimizeDeps: { exclude: ['pubscope'] } }),
  resolveId: {
    filter: { id: /^pubscope$/ },
    handler(id, importer) {
      // Vite before 6.3 knows no filters.
      if (id !== 'pubscope') return undefined;
      return this.resolve(runtimeFile(file), importer);
    },
  },
});
