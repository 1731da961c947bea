import { likenessOf, wordsOf } from '../analysis/problems/name-likeness.ts';

/** The names that may have been meant, the nearest first: misspelt, holding it or held in it, or sharing words. */
export function nearNames(wanted: string, names: Iterable<string>): string[] {
  const words = wordsOf(wanted);
  const letters = words.join('');
  const nearness = (name: string): number => {
    const others = wordsOf(name);
    if (likenessOf(words, others)) return 3;
    const otherLetters = others.join('');
    const [short, long] =
      letters.length < otherLetters.length ? [letters, otherLetters] : [otherLetters, letters];
    if (short.length > 2 && long.includes(short)) return 1 + short.length / long.length;
    const shared = words.filter((word) => others.some((other) => likenessOf([word], [other])));
    return shared.length / Math.max(words.length, others.length, 1);
  };
  return [...names]
    .map((name) => ({ name, nearness: nearness(name) }))
    .filter((each) => each.nearness > 0)
    .sort((a, b) => b.nearness - a.nearness)
    .map(({ name }) => name);
}
