/** Control characters, which a terminal obeys, and those that reorder or break a line. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Text from an app or a file on one line, with nothing in it that a terminal would act on. */
export const printable = (text: string): string => text.replace(UNPRINTABLE, escaped);

/** The same for JSON text, whose own line breaks stay. Its value does not change. */
export const printableJson = (json: string): string =>
  json.replace(UNPRINTABLE, (character) => (character === '\n' ? character : escaped(character)));

export const shortened = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length - 1)}…` : text;
