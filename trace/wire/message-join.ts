import { allEffects, setLaterCause } from '../store/causes.ts';
import type { DeliveryRecord, InteractionRecord, PublishRecord } from '../store/records.ts';
import { MAX_HOPS } from './protocol.ts';

/** How many senders are remembered, and how many publishes may wait for theirs. The oldest go first. */
const REMEMBERED = 100_000;
/** Messages passed on from context to context with no publish between them. */
const MAX_RELAYS = 16;
/** In milliseconds: well above what the clocks of two contexts differ by. */
const CLOCK_SLACK = 50;

/** What sent a message. */
export interface Sender {
  readonly time: number;
  /** Looks up the delivery, if one sent it, so that none is kept alive here. Null if it is not in the store. */
  readonly findCause: (() => DeliveryRecord | null) | undefined;
  readonly interaction: InteractionRecord | undefined;
  /** The key of the message on whose receipt it was sent. */
  readonly after: string | undefined;
}

interface Receipt {
  /** Weak, since the store may drop it while it waits. */
  readonly publish: WeakRef<PublishRecord>;
  readonly relays: number;
}

/**
 * Gives a publish that was made on receipt of a message the cause and the interaction of its sender, whichever of the
 * two arrives first. It knows messages only by their keys, and nothing of how they travel.
 */
export class MessageJoin {
  readonly #senders = new Map<string, Sender>();
  readonly #waiting = new Map<string, Receipt[]>();
  #waitingCount = 0;

  /** Both of these add to `changed` the publishes that they change. */
  addSender(key: string, sender: Sender, changed: Set<PublishRecord>): void {
    this.#senders.set(key, sender);
    if (this.#senders.size > REMEMBERED) dropOlderHalf(this.#senders);
    const receipts = this.#waiting.get(key) ?? [];
    this.#waiting.delete(key);
    this.#waitingCount -= receipts.length;
    for (const { publish, relays } of receipts) {
      const kept = publish.deref();
      if (kept) this.addReceipt(key, kept, changed, relays);
    }
  }

  addReceipt(key: string, publish: PublishRecord, changed: Set<PublishRecord>, relays = 0): void {
    const sender = this.#senders.get(key);
    if (!sender) return this.#wait(key, { publish: new WeakRef(publish), relays });
    // It came before this message was sent, so the two sides have counted differently.
    if (publish.time < sender.time - CLOCK_SLACK) return;
    if (sender.after === undefined) join(sender, publish, changed);
    else if (relays < MAX_RELAYS) this.addReceipt(sender.after, publish, changed, relays + 1);
  }

  clear(): void {
    this.#senders.clear();
    this.#waiting.clear();
    this.#waitingCount = 0;
  }

  #wait(key: string, receipt: Receipt): void {
    const receipts = this.#waiting.get(key) ?? [];
    receipts.push(receipt);
    this.#waiting.set(key, receipts);
    this.#waitingCount++;
    if (this.#waitingCount <= REMEMBERED) return;
    dropOlderHalf(this.#waiting);
    this.#waitingCount = 0;
    for (const { length } of this.#waiting.values()) this.#waitingCount += length;
  }
}

function dropOlderHalf(map: Map<string, unknown>): void {
  for (const key of [...map.keys()].slice(0, Math.ceil(map.size / 2))) map.delete(key);
}

function hopsAbove(publish: PublishRecord): number {
  let hops = 0;
  for (let link = publish; link.cause && hops < MAX_HOPS; link = link.cause.publish) {
    if (link.causeVia) hops++;
  }
  return hops;
}

function join(sender: Sender, publish: PublishRecord, changed: Set<PublishRecord>): void {
  const cause = sender.findCause?.();
  // Neither of two contexts that answer each other for ever can tell how long their chain is.
  if (cause && hopsAbove(cause.publish) >= MAX_HOPS) return;
  const family = new Set([publish]);
  for (const member of family) for (const effect of allEffects(member)) family.add(effect);
  // Only a page that lies can close a loop, which no walk up a chain would leave.
  if (cause && family.has(cause.publish)) return;
  if (cause !== undefined) {
    setLaterCause(publish, cause, 'message');
    changed.add(publish);
  }
  const interaction = sender.interaction ?? cause?.publish.interaction;
  if (!interaction) return;
  for (const member of family) {
    member.interaction ??= interaction;
    changed.add(member);
  }
}
