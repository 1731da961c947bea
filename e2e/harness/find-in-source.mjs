import { readFileSync } from 'node:fs';

/**
 * The 1-based `{ line, column }` of the only occurrence of `text` in a file, or of `token` within it.
 * An engine places a method call at the method's name: `findInSource(file, '.publish(order)', 'publish')`.
 */
export function findInSource(file, text, token = text) {
  const source = readFileSync(file, 'utf8');
  const start = source.indexOf(text);
  if (start < 0) throw new Error(`${file} does not contain ${text}`);
  if (source.includes(text, start + 1)) throw new Error(`${file} contains ${text} more than once`);
  if (!text.includes(token)) throw new Error(`${text} does not contain ${token}`);
  const lines = source.slice(0, start + text.indexOf(token)).split('\n');
  return { line: lines.length, column: lines.at(-1).length + 1 };
}
