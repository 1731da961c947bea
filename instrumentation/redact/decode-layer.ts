/** A URL's escapes, and those of JSON that hide the edge of a word, however often the JSON was nested. */
const ESCAPE = /(?:%|\\{1,8}u00)([\da-fA-F]{2})|\\{1,8}[nrt]|\+/g;

/** Takes one layer of escapes off `text`. `origin` turns a position in the result into one in `text`. */
export function decodeLayer(text: string): [decoded: string, origin: (at: number) => number] {
  const origins: number[] = [];
  let removed = 0;
  const decoded = text.replace(ESCAPE, (escape, hex: string | undefined, at: number) => {
    while (origins.length + removed <= at) origins.push(origins.length + removed);
    removed += escape.length - 1;
    return hex ? String.fromCharCode(parseInt(hex, 16)) : escape === '+' ? ' ' : '\n';
  });
  return [decoded, (at) => origins[at] ?? at + removed];
}
