const MAX_ENTRIES = 2000;
const MAX_LENGTH = 100;

/** Remembers answers about short strings, such as keys and event names, which come again and again. */
export function remembering<T>(answer: (text: string) => T): (text: string) => T {
  const memory = new Map<string, { readonly answer: T }>();
  return (text) => {
    if (text.length > MAX_LENGTH) return answer(text);
    let known = memory.get(text);
    if (!known) {
      if (memory.size >= MAX_ENTRIES) memory.clear();
      known = { answer: answer(text) };
      memory.set(text, known);
    }
    return known.answer;
  };
}
