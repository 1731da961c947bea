import type { TraceIndex } from '../../trace-index.ts';
import { type Copies, countOccasions, groupsBy, type Leak, subscribedTimes } from './copies.ts';
import { isForNewRow } from './telling-names.ts';

/** One object that passes itself as `this`, and subscribed again from one line. */
export function sameOwner(fromLine: Copies, trace: TraceIndex): Leak | undefined {
  for (const copies of groupsBy(fromLine, ({ owner }) => owner)) {
    // A list may subscribe for each of its rows, in a loop or as it gains them.
    if (isForNewRow(copies.at(-1)!)) continue;
    const isOneLoop = copies.every(({ stack }) => stack === copies[0]!.stack);
    if (isOneLoop && countOccasions(copies, trace) < 2) continue;
    return {
      copies,
      predicate: `${subscribedTimes(copies)}, because one object subscribed again from the same line.`,
      remedy: 'End the object’s earlier subscription before it subscribes again, or subscribe only once.',
    };
  }
  return undefined;
}
