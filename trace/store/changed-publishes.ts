import { firstFrom } from './by-time.ts';
import type { PublishRecord, StoreChange, TraceSource } from './records.ts';

/** The publishes of earlier steps that a change has updated, or may have renamed. */
export function changedPublishes(
  { publishes }: TraceSource,
  { updated, renamed, renamedSince = -Infinity }: StoreChange,
): readonly PublishRecord[] {
  return renamed ? updated.concat(publishes.slice(firstFrom(publishes, renamedSince))) : updated;
}
