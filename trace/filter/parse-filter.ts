export const FILTER_KEYS = [
  'event',
  'bus',
  'from',
  'to',
  'in',
  'payload',
  'context',
  'slower',
  'is',
] as const;
export const FLAGS = ['error', 'async', 'nested', 'pending'] as const;

export type Flag = (typeof FLAGS)[number];
export type TextKey = Exclude<(typeof FILTER_KEYS)[number], 'slower' | 'is'> | 'any';

export type Term = { readonly negated: boolean } & (
  | { readonly key: TextKey; readonly pattern: RegExp }
  | { readonly key: 'slower'; readonly ms: number }
  | { readonly key: 'is'; readonly flag: Flag }
);

export interface ParsedFilter {
  readonly terms: readonly Term[];
  /** What is wrong with the first bad term. Bad terms are left out, and the rest still apply. */
  readonly error: string | undefined;
}

/** A word with any other prefix is text, since event names often have a colon. */
const TERM = new RegExp(
  String.raw`(-(?=\S))?(?:(${FILTER_KEYS.join('|')}):)?(?:"((?:\\.|[^"\\])*)("|\\?$)|/((?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\])+)/(?=\s|$)|(\S*))`,
  'gi',
);
const UNITS: Record<string, number> = { '': 1, ms: 1, s: 1000, us: 0.001, µs: 0.001 };

export const escapePattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

/** A term that matches exactly this name. */
export const exactTerm = (key: TextKey, name: string): string => `${key}:"${name.replace(/["\\]/g, '\\$&')}"`;

/** In text that is `finished`, a key with no value is an error. */
export function parseFilter(text: string, { finished = false } = {}): ParsedFilter {
  const terms: Term[] = [];
  let error: string | undefined;
  for (const [whole, minus, prefix, quoted, closing, source, word] of text.matchAll(TERM)) {
    if (word === '' && prefix && finished) error ??= `${whole} needs a value, with no space before it.`;
    // A key with no value yet is still being typed.
    if (word === '') continue;
    const key = (prefix?.toLowerCase() ?? 'any') as Term['key'];
    const term = readTerm(key, !!minus, { quoted, closed: closing === '"', source, word });
    if (typeof term === 'string') error ??= `${whole}: ${term}`;
    else terms.push(term);
  }
  return { terms, error };
}

interface Value {
  readonly quoted: string | undefined;
  readonly closed: boolean;
  readonly source: string | undefined;
  readonly word: string | undefined;
}

function readTerm(
  key: Term['key'],
  negated: boolean,
  { quoted, closed, source, word = '' }: Value,
): Term | string {
  if (quoted !== undefined && !closed) return 'the closing quote is missing.';
  if (key === 'slower') {
    const [, amount, unit = ''] = /^(\d+\.?\d*|\.\d+)(ms|s|us|µs)?$/i.exec(word) ?? [];
    return amount
      ? { key, negated, ms: +amount * UNITS[unit.toLowerCase()]! }
      : 'give a time, as in slower:5ms.';
  }
  if (key === 'is') {
    const flag = FLAGS.find((each) => each === word.toLowerCase());
    return flag ? { key, negated, flag } : `use one of ${FLAGS.join(', ')}.`;
  }
  if (source !== undefined) {
    try {
      return { key, negated, pattern: new RegExp(source, 'i') };
    } catch (cause) {
      return `not a regular expression (${(cause as Error).message.split(': ').at(-1)!.toLowerCase()}).`;
    }
  }
  const literal = escapePattern(quoted?.replace(/\\(.)/g, '$1') ?? word);
  const exact = quoted !== undefined && key !== 'any' && key !== 'payload';
  return { key, negated, pattern: exact ? new RegExp(`^${literal}$`) : new RegExp(literal, 'i') };
}
