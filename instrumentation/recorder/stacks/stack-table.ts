import type { Frame, Stack } from '../records.ts';
import type { Settings } from '../settings.ts';
import { describeFrame } from './describe-frame.ts';
import type { RawFrame } from './raw-frames.ts';

const MAX_STACKS = 20_000;

/** A frame's offset in its script, or its text. */
type Place = number | string;

/** The stacks that are one frame longer, by that frame's place. Scripts may share an offset. */
type Callers = Map<Place, Node[]>;

interface Node extends Stack {
  /** Of its outermost frame. */
  readonly script: string | undefined;
  readonly callers: Callers;
}

/** The hash, and not the URL, because a rebuilt script can come back under its old URL. */
function scriptOf(site: RawFrame): string | undefined {
  if (typeof site === 'string') return undefined;
  return site.getScriptHash?.() || site.getScriptNameOrSourceURL() || String(site.getFunctionName());
}

/**
 * A tree of all stacks seen, from the innermost frame outward. A stack that was seen before costs a walk and no
 * text, and nothing here holds a call site, which would keep its receiver alive.
 */
export class StackTable {
  readonly #settings: Settings;
  readonly #innermost: Callers = new Map();
  readonly #frames = new Map<string, Frame>();
  #stackCount = 0;
  #lastId = 0;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /** Undefined for no frames. */
  intern(sites: readonly RawFrame[]): Stack | undefined {
    if (this.#stackCount > MAX_STACKS) this.#forgetAll();
    let stack: Node | undefined;
    for (const site of sites) stack = this.#extend(stack, site);
    return stack;
  }

  #extend(stack: Node | undefined, site: RawFrame): Node {
    const place = typeof site === 'string' ? site : site.getPosition();
    const script = scriptOf(site);
    const callers = stack ? stack.callers : this.#innermost;
    const candidates = callers.get(place) ?? [];
    for (const candidate of candidates) {
      if (candidate.script === script) return candidate;
    }
    const frames = [...(stack?.frames ?? []), this.#frame(`${place} ${script}`, site)];
    const extended: Node = { id: this.#nextId(), frames, script, callers: new Map(), draftedIn: undefined };
    callers.set(place, [...candidates, extended]);
    this.#stackCount++;
    return extended;
  }

  #frame(key: string, site: RawFrame): Frame {
    let frame = this.#frames.get(key);
    if (!frame) {
      frame = { id: this.#nextId(), place: describeFrame(site, this.#settings), draftedIn: undefined };
      this.#frames.set(key, frame);
    }
    return frame;
  }

  #nextId(): number {
    this.#lastId++;
    return this.#lastId;
  }

  #forgetAll(): void {
    this.#innermost.clear();
    this.#frames.clear();
    this.#stackCount = 0;
  }
}
