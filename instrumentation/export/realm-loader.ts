import { createFileLoader } from '../../trace/source/file-loader.ts';
import { isLibraryUrl } from '../../trace/source/library-url.ts';
import { createFetchLoader, type SourceLoader } from '../../trace/source/loader.ts';
import type { Resolution } from '../../trace/source/resolution.ts';
import { stripTypes } from '../../trace/source/strip-types.ts';

/** What one export has mapped keeps its lines in the next, whatever was rebuilt in between. */
const mappedBefore = new Map<string, Resolution>();

/** Reads scripts from the disk in Node, and fetches them in a browser. */
export function realmLoader(): SourceLoader {
  // `getBuiltinModule`, because a bundler would try to resolve an import.
  const files = globalThis.process?.getBuiltinModule?.('node:fs/promises');
  const loader = files
    ? { ...createFileLoader((url) => files.readFile(url, 'utf8')), scriptUrls: requiredFiles, stripTypes }
    : createFetchLoader({ scriptUrls });
  return { ...loader, mappedBefore };
}

/** The app's CommonJS modules. Node keeps no list of ES modules, which are known only once a stack has them. */
async function requiredFiles(): Promise<string[]> {
  const { cache } = process.getBuiltinModule('node:module').createRequire(process.execPath);
  return Object.keys(cache).filter((path) => /\.[cm]?[jt]s$/.test(path) && !isLibraryUrl(path));
}

/** webpack removes a chunk's element once it has loaded, so the document alone does not list them all. */
async function scriptUrls(): Promise<string[]> {
  const elements = [...(globalThis.document?.scripts ?? [])].map(({ src }) => src);
  const loaded = (performance.getEntriesByType('resource') as PerformanceResourceTiming[])
    .filter(({ initiatorType }) => initiatorType === 'script')
    .map(({ name }) => name);
  return [...new Set([...elements, ...loaded])].filter(Boolean);
}
