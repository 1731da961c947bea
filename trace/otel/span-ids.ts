import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import type { DeliveryRecord, PublishRecord, TraceSource } from '../store/records.ts';

/** Ids that are the same each time that one trace is converted, and differ between traces. */
export class SpanIds {
  readonly #seed: string;
  /** Spans are numbered on from this, which leaves room for them all below 2 ** 64. */
  readonly #firstSpanId: bigint;
  readonly #ordinals = new Map<PublishRecord | DeliveryRecord, number>();
  readonly #traceIds = new Map<PublishRecord, string>();

  constructor({ contexts, publishes }: TraceSource) {
    const hash = sha256.create();
    for (const { url } of contexts) hash.update(utf8ToBytes(url));
    for (const publish of publishes) {
      hash.update(utf8ToBytes(`${publish.time} ${publish.event.name} ${publish.duration}`));
      for (const record of [publish, ...publish.deliveries]) this.#ordinals.set(record, this.#ordinals.size);
    }
    this.#seed = bytesToHex(hash.digest());
    this.#firstSpanId = BigInt(`0x1${this.#seed.slice(0, 15)}`);
  }

  spanId(record: PublishRecord | DeliveryRecord): string {
    return (this.#firstSpanId + BigInt(this.#ordinals.get(record)!)).toString(16);
  }

  /** One for each publish with no cause and all that it led to. A hash, since backends sample by its bits. */
  traceId(publish: PublishRecord): string {
    const effects: PublishRecord[] = [];
    let top = publish;
    while (top.cause && !this.#traceIds.has(top)) {
      effects.push(top);
      top = top.cause.publish;
    }
    const id =
      this.#traceIds.get(top) ?? bytesToHex(sha256(utf8ToBytes(this.#seed + this.spanId(top)))).slice(0, 32);
    for (const effect of effects) this.#traceIds.set(effect, id);
    this.#traceIds.set(top, id);
    return id;
  }
}
