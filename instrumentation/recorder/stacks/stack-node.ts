import type { Frame, Stack } from '../records.ts';

export interface KnownFrame extends Frame {
  /** Tells its script from all others. Undefined for a line of text. */
  readonly script: string | undefined;
  /** Whether its URL is a library's, once that has been asked. */
  isLibrary: boolean | undefined;
}

/** A frame's offset in its script, or its text. */
export type Place = number | string;

let lastId = 0;

/** For a stack or a frame. */
export function nextId(): number {
  lastId++;
  return lastId;
}

/** A stack, as its outermost frame and the stack inside that. Most are only steps on the way to a longer one. */
export class StackNode implements Stack {
  readonly id = nextId();
  draftedIn: number | undefined;
  readonly frame: KnownFrame;
  readonly length: number;
  /** The stacks that are one frame longer, by that frame's place. Scripts may share an offset. */
  callers: Map<Place, StackNode[]> | undefined;
  readonly #inner: StackNode | undefined;
  #frames: Frame[] | undefined;
  #continuations: WeakMap<Stack, Stack> | undefined;

  constructor(inner: StackNode | undefined, frame: KnownFrame) {
    this.#inner = inner;
    this.frame = frame;
    this.length = (inner?.length ?? 0) + 1;
  }

  get frames(): readonly Frame[] {
    if (!this.#frames) {
      const outerFirst = [this.frame];
      for (let node = this.#inner; node; node = node.#inner) outerFirst.push(node.frame);
      this.#frames = outerFirst.toReversed();
    }
    return this.#frames;
  }

  /** These frames and then those of `outer`, up to `limit` in all. */
  followedBy(outer: Stack, limit: number): Stack {
    this.#continuations ??= new WeakMap();
    let stack = this.#continuations.get(outer);
    if (!stack) {
      const frames = [...this.frames, ...outer.frames].slice(0, limit);
      stack = { id: nextId(), frames, draftedIn: undefined };
      this.#continuations.set(outer, stack);
    }
    return stack;
  }
}
