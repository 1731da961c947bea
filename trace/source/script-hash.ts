import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';

/** What V8's `getScriptHash()` gives: SHA-256 of the text as UTF-8. `crypto.subtle` needs a secure origin. */
export function scriptHash(text: string): string {
  return bytesToHex(sha256(new TextEncoder().encode(text)));
}

/** V8 hashes a NUL as a space. */
export function hasHash(text: string, hash: string): boolean {
  if (scriptHash(text) === hash) return true;
  return text.includes('\0') && scriptHash(text.replaceAll('\0', ' ')) === hash;
}
