/** Knows the app's functions by looking for their text in its modules, so that nothing has to be added to them. */
import { isLibraryUrl } from '../trace/source/library-url.ts';

/** By path, so that a module which is loaded again replaces its earlier text. The engine holds these texts anyway. */
const texts = new Map<string, string>();

/** `text` is what Node is given to run. */
export function noteModule(path: string, text: string): void {
  if (!isLibraryUrl(path)) texts.set(path, text);
}

export function isAppFunction(functionText: string): boolean {
  for (const text of texts.values()) if (text.includes(functionText)) return true;
  return false;
}

/** What `markAppCalls` adds. A reader looks for a function in the file on disk, which lacks that. */
const MARK = /(, )?\.\.\.\(globalThis\.__pubscope\?\.appCalls\?\.\('\w+'\) \?\? \[]\)/g;

export const withoutMarks = (functionText: string): string => functionText.replaceAll(MARK, '');
