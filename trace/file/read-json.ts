/** The JSON object in a file, which may be inside a Markdown code fence. */
import { printParseErrorCode, visit } from 'jsonc-parser';
import { formatCount } from '../text/format.ts';
import { printable } from '../text/printable.ts';
import { decodeText } from './decode-text.ts';
import { MAX_NESTING } from './file-limits.ts';
import { JsonInPieces, NestingError } from './json-in-pieces.ts';
import { TraceFileError } from './trace-file-error.ts';

/** How much text may come before a fence. */
const MAX_HEAD = 1_000_000;
/** The most text that is read again, whole, to find the place of a fault. */
const MAX_EXAMINED = 400_000_000;
const START = /^\s*(?=\{)|^(?:[^]*?\n)? {0,8}(?:```|~~~).*\s+(?=\{)/;
const CLOSING_FENCE = /^\s*(?:```|~~~)/;
// oxlint-disable-next-line no-control-regex -- DOS tools end a text with Ctrl+Z.
const NOTHING = /^[\s\0\x1a]*$/;

export async function readJson(
  file: Blob,
  onRead: (bytes: number) => void | Promise<void>,
): Promise<Record<string, unknown>> {
  const parser = new JsonInPieces();
  let head = '';
  let start: number | undefined;
  let tail: string | undefined;
  let bytes = 0;
  try {
    for await (let text of decodeText(file, (read) => (bytes = read))) {
      if (start === undefined) {
        start = START.exec((head += text).slice(0, MAX_HEAD))?.[0].length;
        if (start === undefined && head.length > MAX_HEAD) break;
        if (start === undefined) continue;
        text = head.slice(start);
      }
      tail = tail === undefined ? parser.push(text) : (tail.trimStart() + text).slice(0, MAX_HEAD);
      await onRead(bytes);
    }
    if (start === undefined) throw new TraceFileError(describeForeign(head));
    const fenced = head.slice(0, start).trim() !== '';
    if (tail === undefined || !(NOTHING.test(tail) || (fenced && CLOSING_FENCE.test(tail))))
      throw new SyntaxError('It does not end where its object does');
    return parser.value();
  } catch (cause) {
    if (!(cause instanceof SyntaxError || cause instanceof NestingError)) throw cause;
    throw new TraceFileError(await describeFault(file, start!, cause), { cause });
  }
}

function describeForeign(head: string): string {
  const text = head.trim();
  if (NOTHING.test(text)) return 'The file is empty.';
  if (text.startsWith('<'))
    return 'This is HTML or XML, and not a Pubscope trace. An HTML export opens in a browser.';
  if (/^['"`]\s*\{/.test(text))
    return 'The JSON is wrapped in quotes, as a console prints a string. Save the text inside them.';
  return `This is not a Pubscope trace, which is a JSON object. It begins with: ${printable(text.slice(0, 30))}`;
}

function placeOf(text: string, at: number): string {
  let [line, lineStart] = [1, 0];
  for (let next; (next = text.indexOf('\n', lineStart)) >= 0 && next < at; line++) lineStart = next + 1;
  return `line ${formatCount(line)}, column ${formatCount(at - lineStart + 1)}`;
}

/** `JSON.parse` does not always say where, and it saw only a piece. */
async function describeFault(file: Blob, start: number, cause: SyntaxError | NestingError): Promise<string> {
  const wanted = cause instanceof NestingError ? start + cause.at : Infinity;
  let text = '';
  for await (const more of decodeText(file)) {
    if ((text += more).length > MAX_EXAMINED)
      return `The JSON is cut off or damaged: ${printable(cause.message)}.`;
    if (text.length > wanted)
      return `The JSON is nested deeper than the limit of ${MAX_NESTING} levels, at ${placeOf(text, wanted)}.`;
  }
  const json = text
    .slice(start)
    .replace(/\s*(?:```|~~~)[`~]*\s*$/, (fence) => (start > 0 ? '' : fence))
    .trimEnd();
  const fault = firstFault(json);
  if (!fault) return `The JSON is damaged: ${printable(cause.message)}.`;
  if (fault.end >= json.length && fault.what !== 'end of file expected') {
    return `The file is cut off: the JSON stops at ${placeOf(text, start + json.length)}.`;
  }
  const found = printable(json.slice(fault.at, fault.at + 20).split('\n')[0]!);
  return `The JSON is damaged at ${placeOf(text, start + fault.at)} (${fault.what}), where it reads: ${found}`;
}

function firstFault(json: string): { what: string; at: number; end: number } | undefined {
  let fault;
  try {
    const onError = (code: number, at: number, length: number): never => {
      const what = printParseErrorCode(code)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase();
      fault = {
        what,
        at,
        end: /unexpected end|invalid (symbol|unicode|escape)/.test(what) ? at + length : at,
      };
      throw new SyntaxError(what);
    };
    visit(json, { onError }, { disallowComments: true });
  } catch {
    // The only way to stop at the first.
  }
  return fault;
}
