import { fingerprint, ROLLING_BASE } from '../code-fingerprint.ts';

/** More than this many say no more than that the text is common. */
const MAX_MATCHES = 1000;

/** The offsets at which a script has a function with this fingerprint, by Rabin and Karp's search. */
export function findCode(script: string, code: string): number[] {
  const [length = 0, wanted = 0] = code.split('.').map((part) => Number.parseInt(part, 36));
  if (!(length > 0 && length <= script.length)) return [];
  let leavingWeight = 1;
  for (let step = 0; step < length; step++) leavingWeight = Math.imul(leavingWeight, ROLLING_BASE);

  const offsets: number[] = [];
  let hash = 0;
  for (let at = 0; at < script.length && offsets.length < MAX_MATCHES; at++) {
    const leaving = at < length ? 0 : Math.imul(script.charCodeAt(at - length), leavingWeight);
    hash = (Math.imul(hash, ROLLING_BASE) + script.charCodeAt(at) - leaving) | 0;
    if (hash !== (wanted | 0)) continue;
    const start = at + 1 - length;
    if (start >= 0 && fingerprint(script.slice(start, at + 1)) === code) offsets.push(start);
  }
  return offsets;
}
