import { MAX_NESTING } from './file-limits.ts';

const PIECE_LENGTH = 500_000;
const [QUOTE, COMMA, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE] = [34, 44, 92, 91, 93, 123, 125];

/** The end of the text if there is none, and one past that if the text ends in the middle of an escape. */
function closingQuote(text: string, from: number): number {
  let at = from;
  for (let code; at < text.length && (code = text.charCodeAt(at)) !== QUOTE;)
    at += code === BACKSLASH ? 2 : 1;
  return at;
}

/** `at` counts characters from the object's opening brace. */
export class NestingError extends Error {
  readonly at: number;

  constructor(at: number) {
    super(`nested more than ${MAX_NESTING} deep`);
    this.at = at;
  }
}

/**
 * Parses one JSON object as its text arrives. Its lists go to `JSON.parse` a run of elements at a time, so a file
 * may be longer than the longest string, and no step takes long. Bad JSON throws a `SyntaxError`.
 */
export class JsonInPieces {
  /** The object, with each of its lists replaced by `[index]` into `#lists`. */
  #outline = '';
  readonly #lists: unknown[][] = [];
  #piece = '';
  #inList = false;
  #inString = false;
  #escaped = false;
  #depth = 0;
  #taken = 0;

  /** Returns the text that follows the object once it has ended, and undefined until then. */
  push(text: string): string | undefined {
    let [from, depth, inString] = [0, this.#depth, this.#inString];
    let at = +this.#escaped;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (inString || code === QUOTE) {
        at = closingQuote(text, inString ? at : at + 1);
        inString = at >= text.length;
        if (inString) break;
      } else if (code > COMMA && code < OPEN_LIST) continue;
      else if (code === OPEN || code === OPEN_LIST) {
        if (++depth > MAX_NESTING) throw new NestingError(this.#taken + at);
        if (depth !== 2 || code !== OPEN_LIST) continue;
        this.#outline += `${text.slice(from, at)}[${this.#lists.push([]) - 1}`;
        this.#inList = true;
        from = at + 1;
      } else if (code === CLOSE || code === CLOSE_LIST) {
        if (--depth === 0) {
          this.#outline += text.slice(from, at + 1);
          return text.slice(at + 1);
        }
        if (depth !== 1 || !this.#inList) continue;
        this.#parsePiece(text.slice(from, at), this.#lists.at(-1)!.length > 0);
        this.#inList = false;
        from = at;
      } else if (
        code === COMMA &&
        depth === 2 &&
        this.#inList &&
        this.#piece.length + at - from > PIECE_LENGTH
      ) {
        this.#parsePiece(text.slice(from, at), true);
        from = at + 1;
      }
    }
    if (this.#inList) this.#piece += text.slice(from);
    else this.#outline += text.slice(from);
    [this.#depth, this.#inString, this.#escaped] = [depth, inString, at > text.length];
    this.#taken += text.length;
    return undefined;
  }

  value(): Record<string, unknown> {
    const fields = Object.entries(JSON.parse(this.#outline) as object);
    return Object.fromEntries(
      fields.map(([key, value]) => [key, Array.isArray(value) ? this.#lists[value[0] as number] : value]),
    );
  }

  #parsePiece(rest: string, besideComma: boolean): void {
    const elements = JSON.parse(`[${this.#piece}${rest}]`) as unknown[];
    if (besideComma && elements.length === 0) throw new SyntaxError('A comma has no element beside it');
    const list = this.#lists.at(-1)!;
    for (const element of elements) list.push(element);
    this.#piece = '';
  }
}
