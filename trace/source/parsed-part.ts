/** Parsing more would hold up every other site for seconds. */
const MAX_PARSED_LENGTH = 2 * 2 ** 20;
const REACH = 200_000;
const DECLARATION = /^([ \t]*)(?:(?:export|var|let|const|class|function|async function)\b|[\w$.]+ = )/gm;

export interface Range {
  readonly from: number;
  readonly to: number;
}

/**
 * What to parse in order to name an offset: the whole text, or of a long one, such as a library's own bundle, the
 * outermost declaration around the offset. That is found by indentation, so minified text has none.
 */
export function parsedPart(text: string, offset: number): Range | undefined {
  if (text.length <= MAX_PARSED_LENGTH) return { from: 0, to: text.length };
  const start = offset < REACH ? 0 : text.indexOf('\n', offset - REACH) + 1;
  const end = Math.min(offset + REACH, text.length);
  let from: number | undefined;
  let least = Infinity;
  for (const match of text.slice(start, end).matchAll(DECLARATION)) {
    const indent = match[1]?.length ?? 0;
    const at = start + match.index;
    if (indent > least) continue;
    if (at > offset) return from === undefined ? undefined : { from, to: at };
    from = at;
    least = indent;
  }
  if (from === undefined || offset - from > REACH) return undefined;
  // The end does not depend on the offset, so that all sites in a long declaration share one parse.
  return { from, to: Math.min(from + 2 * REACH, text.length) };
}
