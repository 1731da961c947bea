/** A URL's escapes, and those of JSON that hide the edge of a word, however often the JSON was nested. */
const ESCAPE = /(?:%|\\{1,8}u00)([\da-fA-F]{2})|\\{1,8}[nrt]|\+/g;

export interface Decoded {
  readonly text: string;
  /** Turns a position in the decoded text into one in the text that it came from. */
  readonly origin: (at: number) => number;
}

/** Takes one layer of escapes off a text. */
export function decodeLayer(encoded: string): Decoded {
  const origins: number[] = [];
  let removed = 0;
  const text = encoded.replace(ESCAPE, (escape, hex: string | undefined, at: number) => {
    while (origins.length + removed <= at) origins.push(origins.length + removed);
    removed += escape.length - 1;
    if (hex) return String.fromCharCode(parseInt(hex, 16));
    return escape === '+' ? ' ' : '\n';
  });
  return { text, origin: (at) => origins[at] ?? at + removed };
}
