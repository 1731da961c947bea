/**
 * A URL's escapes, where a letter takes up to three bytes of UTF-8, and those of JSON that hide a letter or the edge of
 * a word, however often the JSON was nested.
 */
const ESCAPE = /(?:%[cd]\w|%e\w%[89ab]\w)%[89ab]\w|%([\da-f]{2})|\\{1,8}u([\da-f]{4})|\\{1,8}[nrt]|\+/gi;

export interface Decoded {
  readonly text: string;
  /** Turns a position in the decoded text into one in the text that it came from. */
  readonly origin: (at: number) => number;
}

/** Takes one layer of escapes off a text. */
export function decodeLayer(encoded: string): Decoded {
  const origins: number[] = [];
  let removed = 0;
  const text = encoded.replace(
    ESCAPE,
    (escape, byte: string | undefined, unit: string | undefined, at: number) => {
      while (origins.length + removed <= at) origins.push(origins.length + removed);
      removed += escape.length - 1;
      const hex = byte ?? unit;
      if (hex) return String.fromCharCode(parseInt(hex, 16));
      // Unlike `decodeURIComponent`, this does not throw at bytes that are not UTF-8.
      if (escape[0] === '%') return new URLSearchParams(`=${escape}`).get('')![0]!;
      return escape === '+' ? ' ' : '\n';
    },
  );
  return { text, origin: (at) => origins[at] ?? at + removed };
}
