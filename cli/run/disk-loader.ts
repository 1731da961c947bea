import { readFile } from 'node:fs/promises';
import { createFileLoader } from '../../trace/source/file-loader.ts';
import type { SourceLoader } from '../../trace/source/loader.ts';
import { stripTypes } from '../../trace/source/strip-types.ts';

/** Reads a program's scripts and their maps. */
export const diskLoader = (read = (url: URL) => readFile(url, 'utf8')): SourceLoader => ({
  ...createFileLoader(read),
  stripTypes,
});
