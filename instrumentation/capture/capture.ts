import type { Captured } from '../../trace/captured.ts';
import type { Limits } from '../options/limits.ts';
import type { Rules } from '../redact/rules.ts';
import type { LargeObjects, Need } from './large-objects.ts';

/** About what a tag adds to the JSON. */
export const TAG_SIZE = 45;

export interface CaptureSettings {
  readonly limits: Limits;
  /** The app's rules, on top of the built-in ones. */
  readonly rules: readonly Rules[];
  readonly describe: ((value: object) => unknown) | undefined;
  readonly largeObjects: LargeObjects;
}

/** A way to copy a value. Undefined if it does not fit that way. */
export type Copy = (capture: Capture, value: unknown) => Captured | undefined;

/** Objects that one payload shows as previews, besides its roots. Any more are shown by their class alone. */
const PREVIEWS = 6;
/** What all previews of one payload may spend beyond their simple fields. */
const PREVIEW_EXTRAS = 700;

/** The state of copying one payload: where it has got to, and what it may still spend. Sizes are characters of JSON. */
export class Capture {
  readonly settings: CaptureSettings;
  /** The objects being copied, outermost first. */
  readonly parents: object[] = [];
  /** The keys that lead to the value being copied. Kept only when the app has rules of its own. */
  readonly path: string[] = [];
  /** The value stands under a key such as `orderId`, so its digits are no card number. */
  isUnderId = false;
  /** The command whose arguments the value would be, if it is a list. */
  command: unknown;
  /** What the whole payload would have needed, at the least, for the last whole copy that failed. */
  shortfall: Need | undefined;
  /** The room that was given to whole copies which then failed. */
  wasted = 0;
  previewsLeft = PREVIEWS;
  previewExtrasLeft = PREVIEW_EXTRAS;
  /** The huge objects whose keys this capture has listed itself. */
  listedHere: Set<object> | undefined;
  #size = 0;
  #ceiling: number;
  #time: number | undefined;

  constructor(settings: CaptureSettings) {
    this.settings = settings;
    this.#ceiling = settings.limits.payloadSize;
  }

  get hasRules(): boolean {
    return this.settings.rules.length > 0;
  }

  /** Of the copy so far. Never less than the truth. */
  get size(): number {
    return this.#size;
  }

  /** What can still be spent. Below zero, the attempt under way has failed. */
  get spare(): number {
    return this.#ceiling - this.#size;
  }

  /** One instant for the whole capture, read only if it is needed. */
  get time(): number {
    this.#time ??= this.settings.largeObjects.now();
    return this.#time;
  }

  spend(size: number): void {
    this.#size += size;
  }

  refund(size: number): void {
    this.#size -= size;
  }

  /** Runs `work` with no more than `room` to spare. */
  within<Result>(room: number, work: () => Result): Result {
    const ceiling = this.#ceiling;
    this.#ceiling = Math.min(ceiling, this.#size + room);
    const result = work();
    this.#ceiling = ceiling;
    return result;
  }

  /** The result of `copy` if it took no more than `room`. Otherwise undefined, and nothing is spent. */
  attempt<Result>(room: number, copy: () => Result | undefined): Result | undefined {
    const start = this.#size;
    const allowed = Math.min(room, this.spare);
    const result = this.within(allowed, copy);
    if (result !== undefined && this.#size - start <= allowed) return result;
    this.#size = start;
    return undefined;
  }
}
