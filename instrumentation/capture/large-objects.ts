/** What a whole copy takes, at the least. */
export interface Need {
  /** Characters. Infinite for more members than the breadth limit. */
  readonly size: number;
  /** Levels of nesting. */
  readonly depth: number;
}

interface KnownObject {
  need: Need;
  /** For how long `need` is believed after a walk. */
  readonly trust: number;
  readonly walkedAt: number;
  lastMetAt: number;
  /** The captures that have met it, with no long pause between them. */
  meetings: number;
}

interface KnownClass {
  readonly since: number;
  longWalks: number;
}

// Times are microseconds.
const FIRST_TRUST = 1000;
const TRUST_GROWTH = 8;
const MAX_TRUST = 500_000;
const LONG_PAUSE = 1_000_000;

const MEETINGS_OF_A_LIVE_OBJECT = 20;
/** A walk that copies this many characters before it fails is worth avoiding. */
const LONG_WALK = 2000;
const LONG_WALKS_PER_CLASS = 16;

/**
 * Remembers which objects did not fit, so that a payload which points into the app's object graph is given up at the
 * first known one, and not after filling the budget. Objects change, so a finding is believed only briefly: not at all
 * beyond the first capture, and up to half a second for one that keeps coming.
 */
export class LargeObjects {
  readonly now: () => number;
  readonly #objects = new WeakMap<object, KnownObject>();
  readonly #classes = new WeakMap<object, KnownClass>();

  constructor(now: () => number) {
    this.now = now;
  }

  /** `capture` gives the time, which is read only for an object that is known. */
  needOf(object: object, capture: { readonly time: number }): Need | undefined {
    const known = this.#objects.get(object);
    if (!known) return undefined;
    const { time } = capture;
    if (time - known.lastMetAt > LONG_PAUSE) {
      this.#objects.delete(object);
      return undefined;
    }
    if (time > known.lastMetAt) known.meetings++;
    known.lastMetAt = time;
    return isBelieved(known, time) ? known.need : undefined;
  }

  noteNeed(object: object, need: Need, time: number): void {
    const known = this.#objects.get(object);
    if (known && isBelieved(known, time)) {
      known.need = {
        size: Math.max(known.need.size, need.size),
        depth: Math.max(known.need.depth, need.depth),
      };
      return;
    }
    const trust = known ? Math.min(MAX_TRUST, Math.max(FIRST_TRUST, known.trust * TRUST_GROWTH)) : 0;
    this.#objects.set(object, {
      need,
      trust,
      walkedAt: time,
      lastMetAt: time,
      meetings: known?.meetings ?? 1,
    });
  }

  /** Whether it is a part of the app's state, which is published again and again, and not a message. */
  isLive(object: object): boolean {
    return (this.#objects.get(object)?.meetings ?? 0) > MEETINGS_OF_A_LIVE_OBJECT;
  }

  /** For apps whose large objects are new each time. `Class` is any object that stands for one class. */
  noteWalk(Class: object, walked: number, time: number): void {
    if (walked < LONG_WALK) return;
    const known = this.#classes.get(Class);
    if (known && time - known.since < LONG_PAUSE) known.longWalks++;
    else this.#classes.set(Class, { since: time, longWalks: 1 });
  }

  /** Whether many of its instances have been walked in vain within the last second. */
  keepsFailing(Class: object, capture: { readonly time: number }): boolean {
    const known = this.#classes.get(Class);
    if (!known || known.longWalks < LONG_WALKS_PER_CLASS) return false;
    return capture.time - known.since < LONG_PAUSE;
  }
}

const isBelieved = ({ walkedAt, trust }: KnownObject, time: number): boolean => time - walkedAt <= trust;
