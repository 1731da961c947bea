import type { Resolution } from '../resolution.ts';

const DECLARATION =
  /^(?:(?:export|default|abstract|async)\s+)*(?:class\s+|function\b\s*\*?\s*)(?!extends\b|implements\b)([\p{ID_Continue}$]+)/u;
const ANONYMOUS = /^(?:async\b\s*)?(?:class\b|function\b|[(<]|[\p{ID_Continue}$]+\s*=>)/u;
const WORD =
  /^(?:(?:export|const|let|var|public|protected|private|static|override|async)\s+|\*\s*)*(#?[\p{ID_Continue}$]+)/u;
const BINDING = /(#?[\p{ID_Continue}$]+)\s*[=:]\s*$/u;

/** From the start of an arrow function to a place in its parameters, or to the first word of its body. */
const ARROW_HEAD = /(?:async\s*)?\([^()]*(?:\)\s*=>[\s({]*)?$/;

const lineOf = ({ excerpt, line }: Resolution): string | undefined =>
  excerpt?.lines[line - excerpt.firstLine];

/** `definedName` for a position just inside an arrow function. */
export function arrowNameAround(site: Resolution): string | undefined {
  const head = ARROW_HEAD.exec(lineOf(site)?.slice(0, site.column - 1) ?? '');
  return head ? definedName({ ...site, column: head.index + 1 }, { isExact: true }) : undefined;
}

/**
 * The name of the function or class that starts at a resolved position, if the original gives it one. It reads
 * the line and not the syntax tree, which a library of several megabytes does not get.
 * `isExact` says that the map has an entry for the very position, and did not answer with an earlier one.
 */
export function definedName(site: Resolution, { isExact }: { isExact: boolean }): string | undefined {
  const line = lineOf(site);
  if (line === undefined) return undefined;
  const before = line.slice(0, site.column - 1);
  const text = line.slice(site.column - 1).trimStart();
  const isMember = (name: string): boolean => site.name.endsWith(`.${name}`);
  const qualified = (name: string): string => (isMember(name) ? site.name : name);

  // A map of whole lines is no less right about a line that opens with the declaration.
  const declared = DECLARATION.exec(text)?.[1];
  if (declared && (isExact || before.trim() === '')) return declared;
  if (text.startsWith('@')) return isExact ? site.className : undefined;
  if (ANONYMOUS.test(text)) {
    const bound = isExact ? BINDING.exec(before)?.[1] : undefined;
    // In `a ? b : () => {}` the word before the colon is no key.
    const isBranch = before.includes('?') && before.trimEnd().endsWith(':');
    return bound && !isBranch ? qualified(bound) : undefined;
  }
  const word = WORD.exec(text)?.[1];
  if (!word) return undefined;
  if (isMember(word)) return site.name;
  // A minifier moves what is used once to that use, and maps it there.
  const isUse = /^[\p{ID_Continue}$]+\s*(?:[,;)}]|$)/u.test(text) || /\bnew\s+$/.test(before);
  return isExact && (isUse || site.name === word) ? word : undefined;
}
