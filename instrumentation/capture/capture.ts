import type { Captured } from '../../trace/captured.ts';
import type { Limits } from '../options/limits.ts';
import type { Rules } from '../redact/rules.ts';

/** About what a tag adds to the JSON. */
export const TAG_SIZE = 45;
/** Kept back from the budget for the value that exhausts it: a class's name and its tags. */
const RESERVE = 250;

export interface CaptureSettings {
  readonly limits: Limits;
  /** The app's rules, on top of the built-in ones. */
  readonly rules: readonly Rules[];
}

type Cut = Extract<Captured, { $type: 'Cut' }>;

/** The state of copying one payload: where it has got to, and what it may still spend. */
export class Capture {
  readonly limits: Limits;
  readonly rules: readonly Rules[];
  /** The objects being copied, outermost first. */
  readonly parents: object[] = [];
  /** The keys that lead to the value being copied. Kept only when the app has rules of its own. */
  readonly path: string[] = [];
  /** The value stands under a key such as `orderId`, so its digits are no card number. */
  isUnderId = false;
  /** The characters of JSON that the budget still has room for. */
  #left: number;
  #isSpent = false;

  constructor({ limits, rules }: CaptureSettings) {
    this.limits = limits;
    this.rules = rules;
    this.#left = limits.payloadSize;
  }

  get hasRules(): boolean {
    return this.rules.length > 0;
  }

  /** About the length of the copy so far, as JSON. */
  get size(): number {
    return this.limits.payloadSize - this.#left;
  }

  /** Once something does not fit, nothing after it is copied either. */
  get isSpent(): boolean {
    return this.#isSpent;
  }

  /** What can be spent: each open level may yet need a mark of what it left out. */
  get spare(): number {
    return this.#left - RESERVE - this.parents.length * 2 * TAG_SIZE;
  }

  spend(size: number): void {
    this.#left -= size;
  }

  /** Whether a value that has `copied` members so far may have one more, whose key takes `size`. */
  admits(copied: number, size = 0): boolean {
    if (this.spare <= size) this.#isSpent = true;
    return copied < this.limits.breadth && !this.#isSpent;
  }

  /** Runs `copy` with one of `shares` equal parts of what can be spent, and leaves the rest for what follows. */
  withShare(shares: number, copy: () => Captured): Captured {
    const held = Math.floor(this.spare * (1 - 1 / shares));
    this.#left -= held;
    const captured = copy();
    this.#left += held;
    this.#isSpent = false;
    return captured;
  }

  /** The mark that stands for what a limit left out. */
  cut(limit: Cut['limit'], className?: string): Cut {
    this.spend(TAG_SIZE + 10);
    return { $type: 'Cut', limit, class: className };
  }

  /** The mark to give in an object's place, if it closes a cycle or lies too deep. */
  obstacleAt(object: object, className: string): Captured | undefined {
    const level = this.parents.lastIndexOf(object);
    if (level >= 0) {
      this.spend(TAG_SIZE);
      return { $type: 'Cycle', up: this.parents.length - level };
    }
    return this.parents.length >= this.limits.depth ? this.cut('depth', className) : undefined;
  }
}
