import { compileFilter, type Filter } from './compile-filter.ts';
import { parseFilter } from './parse-filter.ts';

/** Throws for a bad term, which the panel passes over since it may still be being typed. */
export function checkedFilter(text: string): Filter | null {
  const { error } = parseFilter(text, { finished: true });
  if (error) throw new Error(`bad filter: ${error}`);
  return compileFilter(text);
}
