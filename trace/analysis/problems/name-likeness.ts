/** `spelling`: case, separators or a slip of one letter. `form`: one word's ending, as in update and updated. */
export type Likeness = 'spelling' | 'form';

const MIN_TYPO_LENGTH = 6;

export const wordsOf = (name: string): string[] =>
  name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/[\p{L}\p{M}]+|\p{N}+/gu) ?? [];

/** `TodoList.addRow` is `todo list add row`. */
export const phraseOf = (name: string): string => wordsOf(name).join(' ');

/** Equal for any two names that are alike. Names with different numbers are different things. */
export const familyOf = (words: readonly string[]): string =>
  `${words[0]?.[0]} ${words.join('').replace(/\P{N}/gu, '')}`;

export function likenessOf(a: readonly string[], b: readonly string[]): Likeness | undefined {
  if (a.length === 0) return undefined;
  if (a.join('') === b.join('')) return 'spelling';
  if (a.length !== b.length) return undefined;
  const at = a.findIndex((word, index) => word !== b[index]);
  if (a.some((word, index) => index > at && word !== b[index])) return undefined;
  const [short, long] = a[at]!.length <= b[at]!.length ? [a[at]!, b[at]!] : [b[at]!, a[at]!];
  if (isFormOf(short, long)) return 'form';
  return isTypo(short, long) ? 'spelling' : undefined;
}

/** As `connection` is of `connect`. */
export const isNounOf = (verb: readonly string[], noun: readonly string[]): boolean =>
  noun.join(' ') === `${verb.join(' ')}ion`;

function isFormOf(stem: string, word: string): boolean {
  if (stem.length < 3) return false;
  const endings = ['s', 'es', 'ed', `${stem.at(-1)}ed`, ...(stem.endsWith('e') ? ['d'] : [])];
  if (endings.some((ending) => word === stem + ending)) return true;
  return stem.endsWith('y') && ['ied', 'ies'].some((ending) => word === stem.slice(0, -1) + ending);
}

/** In short words, or at the start, one letter more often makes another word: cart and chart, sync and async. */
function isTypo(short: string, long: string): boolean {
  let at = 0;
  while (at < short.length && short[at] === long[at]) at++;
  if (at === 0) return false;
  const swapped = long.slice(0, at) + long.charAt(at + 1) + long.charAt(at) + long.slice(at + 2);
  if (long.length >= 4 && short === swapped) return true;
  const rest = short.slice(short.length === long.length ? at + 1 : at);
  return long.length >= MIN_TYPO_LENGTH && rest === long.slice(at + 1);
}
