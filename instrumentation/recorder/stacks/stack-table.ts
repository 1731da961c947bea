import type { Stack } from '../records.ts';
import type { Settings } from '../settings.ts';
import { describeFrame } from './describe-frame.ts';
import type { RawFrame } from './raw-frames.ts';
import { type KnownFrame, nextId, type Place, StackNode } from './stack-node.ts';

const MAX_STACKS = 20_000;

const placeOf = (site: RawFrame): Place => (typeof site === 'string' ? site : site.getPosition());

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
  readonly #innermost = new Map<Place, StackNode[]>();
  readonly #frames = new Map<Place, KnownFrame[]>();
  #stackCount = 0;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /** Undefined for no frames. */
  intern(sites: readonly RawFrame[]): Stack | undefined {
    let stack: StackNode | undefined;
    for (const site of sites) stack = this.extend(stack, site);
    return stack;
  }

  /** The stack that has `site` as the caller of `stack`. */
  extend(stack: StackNode | undefined, site: RawFrame): StackNode {
    if (!stack && this.#stackCount > MAX_STACKS) this.#forgetAll();
    const place = placeOf(site);
    const script = scriptOf(site);
    if (stack) stack.callers ??= new Map();
    const callers = stack?.callers ?? this.#innermost;
    const candidates = callers.get(place) ?? [];
    for (const candidate of candidates) {
      if (candidate.frame.script === script) return candidate;
    }
    const extended = new StackNode(stack, this.frameOf(site));
    callers.set(place, [...candidates, extended]);
    this.#stackCount++;
    return extended;
  }

  frameOf(site: RawFrame): KnownFrame {
    const key = placeOf(site);
    const script = scriptOf(site);
    const candidates = this.#frames.get(key) ?? [];
    const known = candidates.find((candidate) => candidate.script === script);
    if (known) return known;
    const place = describeFrame(site, this.#settings);
    const frame = { id: nextId(), place, script, isLibrary: undefined, draftedIn: undefined };
    this.#frames.set(key, [...candidates, frame]);
    return frame;
  }

  #forgetAll(): void {
    this.#innermost.clear();
    this.#frames.clear();
    this.#stackCount = 0;
  }
}
