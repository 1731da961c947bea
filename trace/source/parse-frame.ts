import { parse } from 'stacktrace-parser';
import type { GeneratedFrame } from './resolution.ts';

/** stacktrace-parser's patterns backtrack, so the cap is what bounds their time. */
const MAX_LENGTH = 2048;
const POSITION = /:(\d{1,9})(?::(\d{1,9}))?$/;
const HERMES_BYTECODE = 'address at ';
/** Hermes calls evaluated code `JavaScript`. */
const EVALUATED = /^(?:<anonymous>$|JavaScript$|eval at )/;
const LOCATION_START = /^(?:[a-z][a-z\d+.-]*:\S|[/\\])/i;

/** Reads one line of V8, Hermes, Firefox or Safari stack text. Null for any other line, such as the message. */
export function parseFrame(text: string): GeneratedFrame | null {
  if (text.length > MAX_LENGTH) return null;
  const line = text.trim();
  if (/[\n\r\u2028\u2029]/.test(line)) return null;
  return line.startsWith('at ') ? parseV8(line.slice(3)) : parseFirefoxOrSafari(line);
}

/**
 * stacktrace-parser misreads V8's `at async URL` and bare paths with spaces, and for `eval` it gives the
 * caller's position under the callee's name.
 */
function parseV8(text: string): GeneratedFrame | null {
  const rest = text.replace(/^async (?!\()/, '');
  // A bare location ends in a digit, so a closing parenthesis means that a name comes first.
  const open = rest.endsWith(')') ? rest.indexOf(' (') : -1;
  const name = open < 0 ? '' : cleanName(rest.slice(0, open));
  const location = open < 0 ? rest : rest.slice(open + 2, -1);
  const position = POSITION.exec(location);
  if (!position) {
    const isNative = /^(?:<anonymous>|native|unknown location|index \d+)$|:0x[\da-f]+$/.test(location);
    return isNative ? { name, url: '', line: 0, column: 0 } : null;
  }
  const url = location.slice(0, position.index);
  if (url.startsWith(HERMES_BYTECODE)) {
    // An offset, which counts from 0 and which the bytecode's source map has as a column.
    const column = Number(position[2] ?? 0) + 1;
    return { name, url: url.slice(HERMES_BYTECODE.length), line: Number(position[1]), column };
  }
  return {
    name,
    url: EVALUATED.test(url) ? '' : url,
    line: Number(position[1]),
    column: Number(position[2] ?? 1),
  };
}

function parseFirefoxOrSafari(line: string): GeneratedFrame | null {
  if (line === '[native code]' || line.endsWith('@[native code]')) {
    return { name: cleanName(line.slice(0, -'@[native code]'.length)), url: '', line: 0, column: 0 };
  }
  const position = POSITION.exec(line);
  if (!position || !(/^[^:]*@/.test(line) || LOCATION_START.test(line))) return null;
  const frame = parse(line)[0];
  if (!frame?.file) return null;
  const isEval = / line \d+ > (?:eval|Function)$/.test(line.slice(0, position.index));
  return {
    // Firefox writes the async cause before a star, and `outer/<` for an anonymous function in `outer`.
    name: cleanName(frame.methodName.replace(/^[^*]*\*/, '').replace(/^.*\/(?=[^<])|\/?<.*$/g, '')),
    url: isEval ? '' : frame.file,
    line: Number(position[1]),
    column: Number(position[2] ?? 1),
  };
}

function cleanName(name: string): string {
  if (/^(?:global|module|eval) code$|^(?:eval|anonymous|global)$|<anonymous>$/.test(name)) return '';
  return name.replace(/^(?:new |Object\.|Module\.)| \[as [^\]]*\]$/g, '');
}
