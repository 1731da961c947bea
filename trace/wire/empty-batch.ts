import type { Batch } from './protocol.ts';

/** A batch's context and counts, with none of its records. A reader puts down the publishes that it lacks as dropped. */
export function withoutRecords(text: string): Batch {
  const { protocol, source, seq, context, origin, now, total, cleared } = JSON.parse(text) as Batch;
  const tables = { frames: [], stacks: [], buses: [], subscriptions: [], publishes: [], deliveries: [] };
  return { protocol, source, seq, context, origin, now, total, cleared, ...tables };
}
