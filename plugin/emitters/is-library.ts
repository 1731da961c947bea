import type { SourceFile } from '../source-file.ts';
import { LARGE_FILE } from './nodes-at.ts';

/** Whether it is installed, or seems to be a library's build that was copied into the app. */
export const isLibrary = ({ packageName, path, code }: SourceFile): boolean =>
  packageName !== undefined || /[.-]min\.[cm]?js$/.test(path) || code.length > LARGE_FILE;
