import type { Settings } from '../settings.ts';
import type { Draft } from './draft.ts';
import { withoutLibraryRuns } from './encode-batch.ts';

/** `start` and `seq` count the characters sealed before it and up to its end, so they are positions in the stream. */
export interface Sealed {
  readonly text: string;
  readonly start: number;
  readonly seq: number;
  readonly publishesBefore: number;
  /** What it counts for against `limits.bufferSize`. */
  readonly weight: number;
  /** How much of it is libraries' runs, from 0 to 1. */
  readonly libraryShare: number;
}

/** Larger batches keep records alive past young collections, which a profile shows as a third of a flat publish. */
const BATCH_SIZE = 64_000;
/** But each defines its frames anew, and in a large app those alone would fill a small one. */
const BATCH_SIZE_WITH_FRAMES = 256_000;
/** The buffer drops whole batches, so one is at most this share of it. */
const BATCHES_PER_BUFFER = 10;
/** For a batch of nothing but subscriptions, since `limits.publishes` does not bound those. */
const SUBSCRIPTIONS_WEIGHT = 3;

/** What the page keeps: sealed batches, as text, so that it is compact and refers to nothing. */
export class BatchBuffer {
  readonly #settings: Settings;
  readonly #draft: Draft;
  readonly #batches: Sealed[] = [];
  #seq = 0;
  #sealedPublishes = 0;
  #weight = 0;

  constructor(settings: Settings, draft: Draft) {
    this.#settings = settings;
    this.#draft = draft;
  }

  /** The end of the newest batch, whether or not it is still kept. */
  get seq(): number {
    return this.#seq;
  }

  get isDraftFull(): boolean {
    const { publishes, bufferSize } = this.#settings.limits;
    // A reader takes a publish's stack from the first batch that has it, so one that is owed is worth waiting for.
    const stretch = this.#draft.lateStacks > 0 ? 3 : 1;
    const { size, framesSize } = this.#draft;
    const isLong =
      size - framesSize > stretch * BATCH_SIZE ||
      size > stretch * Math.min(BATCH_SIZE_WITH_FRAMES, bufferSize / BATCHES_PER_BUFFER);
    return isLong || this.#draftedPublishes >= (stretch * publishes) / BATCHES_PER_BUFFER;
  }

  get #draftedPublishes(): number {
    return this.#unthinned - this.#sealedPublishes;
  }

  /** Thinned publishes take no room, so `limits.publishes` does not count them. */
  get #unthinned(): number {
    return this.#draft.total - this.#draft.thinned;
  }

  /** The batches that end beyond a position, oldest first. */
  after(seq: number): Sealed[] {
    return this.#batches.slice(this.#batches.findLastIndex((batch) => batch.seq <= seq) + 1);
  }

  sealDraft(): void {
    const draft = this.#draft;
    const hasPublishes = this.#draftedPublishes > 0;
    if (draft.size === 0 && !hasPublishes) return;
    const seq = this.#seq + draft.size + 1;
    const libraryShare = draft.librarySize / draft.size;
    const text = draft.take(this.#seq, seq);
    const weight = hasPublishes ? text.length : text.length * SUBSCRIPTIONS_WEIGHT;
    this.#batches.push({
      text,
      start: this.#seq,
      seq,
      publishesBefore: this.#sealedPublishes,
      weight,
      libraryShare,
    });
    this.#seq = seq;
    this.#sealedPublishes = this.#unthinned;
    this.#weight += weight;
  }

  /** Drops libraries' runs and then the oldest batches, until the limits hold. The newest always stays. */
  trim(): void {
    const { publishes, bufferSize } = this.#settings.limits;
    while (this.#weight > bufferSize && this.#dropLibraryRuns());
    while (this.#batches.length > 1) {
      const oldest = this.#batches[0]!;
      const keptPublishes = this.#sealedPublishes - oldest.publishesBefore;
      if (keptPublishes <= publishes && this.#weight <= bufferSize) return;
      this.#batches.shift();
      this.#weight -= oldest.weight;
    }
  }

  /** Takes them out of the oldest batch that has any, and returns whether there was one. */
  #dropLibraryRuns(): boolean {
    const at = this.#batches.findIndex(({ libraryShare }) => libraryShare > 0);
    const batch = this.#batches[at];
    if (!batch || batch === this.#batches.at(-1)) return false;
    const text = batch.libraryShare < 1 ? withoutLibraryRuns(batch.text) : '';
    const weight = Math.ceil((batch.weight * text.length) / batch.text.length);
    this.#weight += weight - batch.weight;
    if (text) this.#batches[at] = { ...batch, text, weight, libraryShare: 0 };
    else this.#batches.splice(at, 1);
    return true;
  }

  clear(): void {
    this.#batches.length = 0;
    this.#weight = 0;
  }
}
