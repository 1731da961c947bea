import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A file or folder of the build, which lies beside the built command. */
export const packaged = (name: string): string => join(dirname(fileURLToPath(import.meta.url)), name);

export const viewerScript = (): Promise<string> => readFile(packaged('viewer.js'), 'utf8');
