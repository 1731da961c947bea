/** How many of the latest names a cut is held against. */
const MAX_NAMES = 1000;
/** A longer name is not taken apart. */
const MAX_CHARACTERS = 200;
const ELLIPSIS = '…';
/** What is left of a word, in characters, at each round of shortening. */
const STUBS = [4, 2, 1];

/** A word ends after a separator, or before a capital. */
const wordsOf = (name: string): string[] => name.split(/(?<=[.:/_\s-])|(?<=\p{Ll})(?=\p{Lu})/u);

const joined = (words: readonly string[]): string => words.join('').replaceAll(/…+/g, ELLIPSIS);

/** Whether a reader could take `cut`, which has an ellipsis, for `name`. */
function couldBe(cut: string, name: string): boolean {
  const [first = '', ...middle] = cut.split(ELLIPSIS);
  const last = middle.pop() ?? '';
  if (!name.startsWith(first) || !name.endsWith(last)) return false;
  let at = first.length;
  for (const part of middle) {
    const found = name.indexOf(part, at + 1);
    if (found < 0) return false;
    at = found + part.length;
  }
  return at < name.length - last.length;
}

/** The last resort, which heeds no other name. */
function cutMiddle(text: string, fits: (text: string) => boolean): string {
  const head = Array.from(text.slice(0, MAX_CHARACTERS));
  const tail = Array.from(text.slice(-MAX_CHARACTERS));
  for (let count = head.length - 1; count > 0; count--) {
    const front = Math.floor(count * 0.4);
    const cut = joined([...head.slice(0, front), ELLIPSIS, ...tail.slice(front - count)]);
    if (fits(cut)) return cut;
  }
  return ELLIPSIS;
}

/** Shortens a name so that it cannot be taken for another: the words that most names share go first. */
export class NameCutter {
  readonly #names = new Set<string>();
  /** How many of the names have each word. */
  readonly #uses = new Map<string, number>();

  /** Returns whether the name is new, in which case earlier cuts may no longer be distinctive. */
  add(name: string): boolean {
    if (this.#names.has(name) || name.length > MAX_CHARACTERS) return false;
    this.#names.add(name);
    this.#count(name, 1);
    const [oldest] = this.#names;
    if (oldest !== undefined && this.#names.size > MAX_NAMES) {
      this.#names.delete(oldest);
      this.#count(oldest, -1);
    }
    return true;
  }

  cut(name: string, fits: (text: string) => boolean): string {
    if (name.length > MAX_CHARACTERS) return cutMiddle(name, fits);
    if (fits(name)) return name;
    const whole = wordsOf(name);
    const uses = (at: number) => this.#uses.get(whole[at]!) ?? 0;
    const commonestFirst = [...whole.keys()].sort((a, b) => uses(b) - uses(a));
    const rivals = [...this.#names].filter((other) => other !== name);
    const isDistinctive = (cut: string) => !rivals.some((rival) => couldBe(cut, rival));
    let words = whole;

    // The rarest word stays, even where no other name is like this one.
    for (const at of commonestFirst.slice(0, -1)) {
      if (!isDistinctive(joined(words.with(at, ELLIPSIS)))) continue;
      words = words.with(at, ELLIPSIS);
      if (fits(joined(words))) return joined(words);
    }
    for (const length of STUBS) {
      for (const at of whole.keys()) {
        const letters = Array.from(whole[at]!);
        if (words[at] === ELLIPSIS || letters.length <= length + 1 || words.length === 1) continue;
        const stubs = [
          letters.slice(0, length).join('') + ELLIPSIS,
          ELLIPSIS + letters.slice(-length).join(''),
        ];
        const stub = stubs.find((each) => isDistinctive(joined(words.with(at, each))));
        if (stub === undefined) continue;
        words = words.with(at, stub);
        if (fits(joined(words))) return joined(words);
      }
    }
    return cutMiddle(joined(words), fits);
  }

  #count(name: string, change: number): void {
    for (const word of new Set(wordsOf(name))) {
      const uses = (this.#uses.get(word) ?? 0) + change;
      if (uses > 0) this.#uses.set(word, uses);
      else this.#uses.delete(word);
    }
  }
}
