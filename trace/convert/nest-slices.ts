import { measured } from '../analysis/publish-times.ts';
import type { DeliveryRecord, PublishRecord } from '../store/records.ts';

/** A publish, or a call of a subscriber, on its context's thread. Times are whole microseconds. */
export interface Slice {
  readonly publish: PublishRecord;
  readonly delivery: DeliveryRecord | undefined;
  readonly parent: Slice | undefined;
  start: number;
  end: number;
}

/** Clock readings of one instant can differ by rounding. */
const SLACK = 0.002;

const isDeferred = ({ publish, subscription, wait, duration }: DeliveryRecord): boolean =>
  subscription.schedule !== 'sync' || wait + duration > (publish.duration ?? Infinity) + SLACK;

/** Each slice before those inside it. Not recursive, since a cycle can be thousands of publishes deep. */
function inCallOrder(publishes: readonly PublishRecord[], origin: number): Slice[] {
  const slice = (publish: PublishRecord, delivery: DeliveryRecord | undefined, parent?: Slice): Slice => {
    const start = Math.round((publish.time - origin + (delivery?.wait ?? 0)) * 1000);
    return {
      publish,
      delivery,
      parent,
      start,
      end: start + Math.round(((delivery ?? publish).duration ?? 0) * 1000),
    };
  };
  const kept = new Set(publishes);
  const isRoot = ({ cause, causeVia }: PublishRecord): boolean =>
    !cause || causeVia !== undefined || !measured(cause) || !kept.has(cause.publish);
  const ordered: Slice[] = [];
  const deferred: Slice[] = [];
  const walk = (root: Slice): void => {
    const stack = [root];
    for (let next; (next = stack.pop());) {
      ordered.push(next);
      const { publish, delivery } = next;
      const inside: Slice[] = [];
      for (const effect of (delivery && publish.effects) ?? []) {
        if (effect.cause === delivery && kept.has(effect)) inside.push(slice(effect, undefined, next));
      }
      for (const call of delivery ? [] : publish.deliveries.filter(measured)) {
        if (isDeferred(call)) deferred.push(slice(publish, call));
        else inside.push(slice(publish, call, next));
      }
      while (inside.length > 0) stack.push(inside.pop()!);
    }
  };
  for (const publish of publishes) if (isRoot(publish)) walk(slice(publish, undefined));
  for (const root of deferred) walk(root);
  return ordered;
}

/**
 * One context's slices, strictly nested. A browser's clock gives many of them one instant and no length, and a
 * viewer drops slices that overlap in part, so each is moved or stretched by the microseconds that this takes.
 */
export function nestSlices(publishes: readonly PublishRecord[], origin: number): Slice[] {
  const slices = inCallOrder(publishes, origin);
  for (const slice of slices) slice.start = Math.max(slice.start, slice.parent?.start ?? 0);
  slices.sort((a, b) => a.start - b.start);
  const open: Slice[] = [];
  let cursor = 0;
  const close = (): void => {
    const slice = open.pop()!;
    cursor = slice.end = Math.max(slice.end, cursor + 1);
  };
  for (const slice of slices) {
    while (open.length > 0 && open.at(-1) !== slice.parent && open.at(-1)!.end <= slice.start) close();
    cursor = (slice.start = Math.max(slice.start, cursor)) + 1;
    open.push(slice);
  }
  while (open.length > 0) close();
  return slices;
}
