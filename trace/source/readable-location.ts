/** A script's location as a person reads it: `/my app/café.js`, where the engine says `file:///my%20app/caf%C3%A9.js`. */

const WEB_OR_FILE_URL = /^(?:https?|file):\/\//i;

/** A `%` that starts no valid escape is a plain character, and must not keep the rest from being decoded. */
export function decode(text: string, decodeEscapes = decodeURIComponent): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeEscapes(escapes);
    } catch {
      return escapes;
    }
  });
}

/** Decodes a URL's path, except for the characters that would give it another structure, such as `#` and `/`. */
export const readableUrl = (url: string): string =>
  WEB_OR_FILE_URL.test(url) ? url.replace(/^[^?#]*/, (path) => decode(path, decodeURI)) : url;

/** An ES module's frames have a URL where a CommonJS file's have a path. Both come out as the path. */
export function readableLocation(location: string): string {
  if (!location.startsWith('file:///')) return readableUrl(location);
  return location.replace(/^file:\/\/(?:\/(?=[a-z]:))?([^?#]*)/i, (_, path: string) => decode(path));
}

/** In a path, `?` and `#` are plain characters until the file's extension, as in `/c#/app.js?update=1`. */
export const withoutQuery = (file: string): string =>
  file.replace(/^[a-z][a-z\d+.-]+:/i.test(file) ? /[?#].*/s : /(?<=\.[a-z]+)[?#].*/s, '');

/** As `cart.ts`. Empty for an address that ends in a slash. */
export const fileName = (file: string): string => withoutQuery(file).split(/[/\\]/).at(-1)!;
