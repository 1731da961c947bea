/**
 * No engine tells where a function is defined without running it, but each gives its text. The page sends a
 * fingerprint of that text, since the text may hold a secret, and the reader looks for it in the page's scripts.
 * The main entry imports this file.
 */

/** Of the hash that can be rolled along a script. */
export const ROLLING_BASE = 0x01000193;
const CHECK_BASE = 0x5bd1e995;

/** For a function whose text cannot be had. It is found nowhere. */
export const UNKNOWN_CODE = '0.0.0';

/** The length and two hashes, in base 36. */
export function fingerprint(code: string): string {
  let rolling = 0;
  let check = 0;
  for (let at = 0; at < code.length; at++) {
    const unit = code.charCodeAt(at);
    rolling = (Math.imul(rolling, ROLLING_BASE) + unit) | 0;
    check = Math.imul(check ^ (check >>> 15) ^ unit, CHECK_BASE);
  }
  return [code.length, rolling, check].map((part) => (part >>> 0).toString(36)).join('.');
}

/** Of the text that has this fingerprint. */
export const lengthOf = (code: string): number => Number.parseInt(code, 36);

/** Names that a minifier, or a library's way of making classes, gives to any class. */
export const isMeaningless = (className: string): boolean =>
  /^(child|NewClass|initialize|.{0,2})$/.test(className);

/** A large bundle runs out of names of two letters. */
export const mayBeMinified = (className: string): boolean =>
  className.length === 3 || isMeaningless(className);
