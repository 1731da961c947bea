import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { createFileLoader } from '../../trace/source/file-loader.ts';
import type { SourceLoader } from '../../trace/source/loader.ts';
import { stripTypes } from '../../trace/source/strip-types.ts';
import { packaged } from '../packaged.ts';

/** Reads a program's scripts and their maps. */
export const diskLoader = (read = (url: URL) => readFile(url, 'utf8')): SourceLoader => ({
  ...createFileLoader(async (url) => {
    // The tracer's frames are in every trace, and parsing its files would take longer than a short program runs.
    if (fileURLToPath(url).startsWith(packaged('cjs/'))) throw new Error('it is part of Pubscope');
    return read(url);
  }),
  stripTypes,
});
