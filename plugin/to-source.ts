import { isRegExp } from 'node:util/types';
import { Script } from 'node:vm';

/**
 * An expression for an option's value. A function goes as its text, without the variables around it.
 *
 * @throws TypeError, naming the option, for a function that has no text.
 */
export function toSource(value: unknown, name: string): string {
  if (typeof value === 'function') return functionSource(Function.prototype.toString.call(value), name);
  if (isRegExp(value)) return String(value);
  if (Array.isArray(value)) return `[${value.map((item) => toSource(item, name)).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .map(([key, member]) => `${JSON.stringify(key)}: ${toSource(member, `${name}.${key}`)}`);
  return `{ ${members.join(', ')} }`;
}

function functionSource(text: string, name: string): string {
  // A method's text, as in `describe(value) {}`, is valid only inside an object.
  const source = [`(${text})`, `Object.values({ ${text} })[0]`].find(compiles);
  if (source !== undefined) return source;
  throw new TypeError(
    `pubscope: ${name} is sent to the browser as text, so it cannot be bound or built in, nor use import.meta. Write it out in place.`,
  );
}

function compiles(source: string): boolean {
  try {
    return Boolean(new Script(source));
  } catch {
    return false;
  }
}
