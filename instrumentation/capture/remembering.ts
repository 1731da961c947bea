const MAX_ENTRIES = 2000;
const MAX_LENGTH = 100;

/** Remembers answers about short strings, such as keys and event names, which come again and again. */
export function remembering<T extends {}>(answer: (text: string) => T): (text: string) => T {
  const answers = new Map<string, T>();
  return (text) => {
    if (text.length > MAX_LENGTH) return answer(text);
    let known = answers.get(text);
    if (known === undefined) {
      if (answers.size >= MAX_ENTRIES) answers.clear();
      answers.set(text, (known = answer(text)));
    }
    return known;
  };
}
