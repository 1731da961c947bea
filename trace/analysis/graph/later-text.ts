import { formatCount } from '../../text/format.ts';
import { viaText } from '../../text/labels.ts';
import type { Traffic } from './graph.ts';

/**
 * Tells of the publishes made off their cause's stack, by the commoner way and with the mean delay: `async +12 ms`, or
 * `3 async +12 ms` if there are others too.
 */
export function laterText(
  { publishes, byAsync, byMessage, delay }: Traffic,
  resolution: number,
): string | undefined {
  const count = byAsync + byMessage;
  if (count === 0) return undefined;
  const text = viaText(byMessage > byAsync ? 'message' : 'async', delay / count, resolution);
  return count === publishes ? text : `${formatCount(count)} ${text}`;
}
