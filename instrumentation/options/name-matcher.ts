import { remembering } from './remembering.ts';

/** In a string, `*` stands for any text, and the rest must match whole. */
export function nameMatcher(patterns: readonly (string | RegExp)[]): (name: string) => boolean {
  const expressions = patterns.map((pattern) =>
    typeof pattern === 'string'
      ? new RegExp(`^${pattern.replace(/[\\^$.+?()[\]{}|]/g, '\\$&').replace(/\*+/g, '.*')}$`, 's')
      : pattern,
  );
  // `search`, unlike `test`, keeps no state in a global expression.
  return remembering((name) => expressions.some((expression) => name.search(expression) >= 0));
}
