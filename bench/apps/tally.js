import { decodeTables } from '../../trace/wire/decode-rows.ts';

/** How many publishes these batches hold, and the mean length of their payloads as JSON. */
export function tally(batches) {
  // By id, since a record that changes is sent again.
  const lengths = new Map();
  for (const batch of batches.map((text) => JSON.parse(text))) {
    for (const { id, payload } of decodeTables(batch, batch.origin).publishes) {
      lengths.set(id, JSON.stringify(payload ?? null).length);
    }
  }
  const characters = [...lengths.values()].reduce((sum, length) => sum + length, 0);
  return { kept: lengths.size, meanPayload: characters / Math.max(lengths.size, 1) };
}
