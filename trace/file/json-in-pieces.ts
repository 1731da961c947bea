import { formatCount } from '../text/format.ts';
import { MAX_NESTING, MAX_PUBLISH_LENGTH, MAX_RECORD_LENGTH } from './file-limits.ts';
import { TraceFileError } from './trace-file-error.ts';

const PIECE_LENGTH = 500_000;
const DELIVERIES_KEY = /"deliveries"\s*:\s*$/;
const KEY_REACH = 32;
/** Of a list in a record: the file's object, its list, the record, and this. */
const INNER_LIST_DEPTH = 4;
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
 * Parses one JSON object as its text arrives. Its lists go to `JSON.parse` some elements at a time, so a file
 * may be longer than the longest string, and no step takes long. Bad JSON throws a `SyntaxError`, and a
 * record that is too long a `TraceFileError`.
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
  #recordStart = 0;
  #inDeliveries = false;
  /** The end of the text so far, since a key may be split between two texts. */
  #recent = '';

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
        if (depth === INNER_LIST_DEPTH) this.#inDeliveries = code === OPEN_LIST && this.#followsKey(text, at);
        if (depth !== 2 || code !== OPEN_LIST) continue;
        this.#outline += `${text.slice(from, at)}[${this.#lists.push([]) - 1}`;
        this.#inList = true;
        from = at + 1;
      } else if (code === CLOSE || code === CLOSE_LIST) {
        if (--depth === 0) {
          this.#checkLength(at);
          this.#outline += text.slice(from, at + 1);
          return text.slice(at + 1);
        }
        if (depth !== 1 || !this.#inList) continue;
        this.#endRecord(at);
        this.#parsePiece(text.slice(from, at), this.#lists.at(-1)!.length > 0);
        this.#inList = false;
        from = at;
      } else if (code === COMMA && this.#inList) {
        const endsRecord = depth === 2 || (depth === INNER_LIST_DEPTH && this.#inDeliveries);
        if (endsRecord) this.#endRecord(at);
        if (depth !== 2 || this.#piece.length + at - from <= PIECE_LENGTH) continue;
        this.#parsePiece(text.slice(from, at), true);
        from = at + 1;
      }
    }
    this.#checkLength(text.length);
    this.#recent = (this.#recent + text.slice(-KEY_REACH)).slice(-KEY_REACH);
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

  #followsKey(text: string, at: number): boolean {
    const before = at < KEY_REACH ? this.#recent + text.slice(0, at) : text.slice(at - KEY_REACH, at);
    return DELIVERIES_KEY.test(before);
  }

  #endRecord(at: number): void {
    this.#checkLength(at);
    this.#recordStart = this.#taken + at;
  }

  #checkLength(at: number): void {
    const length = Math.max(this.#taken + at - this.#recordStart, this.#outline.length);
    if (length > MAX_RECORD_LENGTH) throw this.#tooLong('One record', MAX_RECORD_LENGTH);
    if (this.#piece.length > MAX_PUBLISH_LENGTH) {
      throw this.#tooLong('One publish with its deliveries', MAX_PUBLISH_LENGTH);
    }
  }

  #tooLong(what: string, limit: number): TraceFileError {
    const place = `from character ${formatCount(this.#recordStart + 1)} of the JSON`;
    return new TraceFileError(
      `${what} is longer than the limit of ${formatCount(limit)} characters, ${place}.`,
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
