const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const DIGITS = Int8Array.from({ length: 128 }, (_, code) => ALPHABET.indexOf(String.fromCharCode(code)));
const [COMMA, SEMICOLON] = [44, 59];
const CONTINUES = 32;
/** No file has so many lines or columns, and the decoder's 32-bit arithmetic wraps from here on. */
const TOO_LARGE = 2 ** 30;
const FIELDS = ['column', 'source index', 'original line', 'original column', 'name index'];
const SOURCE_FIELD = 1;

const undecodable = (why: string): string => `its mappings cannot be decoded (${why})`;

/**
 * What is wrong with a map's `mappings`, if anything. source-map-js reads on past such faults, and since each
 * number counts from the one before, all later positions would be wrong.
 */
export function faultInMappings(mappings: string, sourceCount: number): string | undefined {
  const totals = FIELDS.map(() => 0);
  let field = 0;
  let value = 0;
  let scale = 1;
  for (let at = 0; at <= mappings.length; at++) {
    const code = at < mappings.length ? mappings.charCodeAt(at) : SEMICOLON;
    if (code === COMMA || code === SEMICOLON) {
      if (scale > 1) return undecodable('a number is cut off');
      if (field === 2 || field === 3) return undecodable(`an entry has only ${field} numbers`);
      if (code === SEMICOLON) totals[0] = 0;
      field = 0;
      continue;
    }
    const digit = DIGITS[code] ?? -1;
    if (digit < 0) return undecodable(`character ${at + 1} is not base 64`);
    if (field === FIELDS.length) return undecodable('an entry has more than 5 numbers');
    value += (digit % CONTINUES) * scale;
    if (digit >= CONTINUES) {
      scale = Math.min(scale * CONTINUES, 2 * TOO_LARGE);
      continue;
    }
    // The lowest bit is the sign.
    const size = Math.floor(value / 2);
    const total = totals[field]! + (value % 2 === 1 ? -size : size);
    if (size >= TOO_LARGE || total >= TOO_LARGE) return `a mapping's ${FIELDS[field]} is too large`;
    if (total < 0) return `a mapping's ${FIELDS[field]} is negative`;
    if (field === SOURCE_FIELD && total >= sourceCount) {
      return 'a mapping refers to a source that it does not list';
    }
    totals[field] = total;
    field++;
    value = 0;
    scale = 1;
  }
  return undefined;
}
