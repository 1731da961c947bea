import { createFileLoader } from '../../trace/source/file-loader.ts';
import { createFetchLoader, type SourceLoader } from '../../trace/source/loader.ts';

/** Reads scripts from the disk in Node, and fetches them in a browser. */
export function realmLoader(): SourceLoader {
  // `getBuiltinModule`, because a bundler would try to resolve an import.
  const files = globalThis.process?.getBuiltinModule?.('node:fs/promises');
  if (files) return createFileLoader((url) => files.readFile(url, 'utf8'));
  return createFetchLoader({
    scriptUrls: async () =>
      [...(globalThis.document?.scripts ?? [])].map((script) => script.src).filter(Boolean),
  });
}
