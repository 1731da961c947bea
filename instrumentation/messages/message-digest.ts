/** So few that a digest tells next to nothing of a message, and that a count for each takes little memory. */
const DIGESTS = 4096;
const MAX_VALUES = 24;
const MAX_CHARACTERS = 32;

/**
 * A number that is the same for a message and its structured clone, from its first few values. It calls no getter,
 * and of a proxy, which cannot be sent, at most the traps.
 */
export function messageDigest(message: unknown): number {
  let hash = 0;
  const mix = (text: string): void => {
    const length = Math.min(text.length, MAX_CHARACTERS);
    for (let at = 0; at < length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
    hash = Math.imul(hash ^ text.length, 0x01000193);
  };
  const values = [message];
  for (const value of values) {
    mix(typeof value);
    if (Object(value) !== value) {
      mix(String(value));
      continue;
    }
    for (const key of keysOf(value as object, MAX_VALUES - values.length)) {
      mix(key);
      values.push(Object.getOwnPropertyDescriptor(value, key)?.value);
    }
  }
  return (hash >>> 16) % DIGESTS;
}

function keysOf(value: object, limit: number): string[] {
  if (Array.isArray(value)) return Array.from({ length: Math.min(limit, value.length) }, (_, at) => `${at}`);
  // The clone of any other built-in has none of the fields that the app put on it.
  const isPlain = Object.prototype.toString.call(value) === '[object Object]';
  return isPlain ? Object.keys(value).slice(0, limit) : [];
}
