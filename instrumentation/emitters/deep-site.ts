/** Takes more than `stackDepth` frames only where a library's own may hide the app's line. */
import { recorder } from '../recorder/recorder.ts';
import type { Bus, DeepSite, Publish, Stack } from '../recorder/records.ts';
import { type Callee, type RawFrame, rawFrames } from '../recorder/stacks/raw-frames.ts';
import type { KnownFrame, StackNode } from '../recorder/stacks/stack-node.ts';
import { isLibraryUrl } from '../../trace/source/library-url.ts';
import { runSubscriber } from './app-call.ts';

const LIBRARY_FRAMES = 40;
/** How many callers of the app's line are kept, where that lies beyond `stackDepth`. */
const CALLERS_KEPT = 3;
const MAX_REMEMBERED = 1000;

/** What earlier stacks of one type of bus have shown, which tells how many frames the next one needs. */
interface StackHints {
  /**
   * The bus's library has a dependency's URL, so a script with another URL is the app's. In a bundle, whole
   * or in chunks, any script may hold libraries too, and only the source map tells.
   */
  isUnbundled: boolean;
  hasCheckedLibraryUrl: boolean;
  /** Events whose last stack had to be long. */
  readonly longEvents: Set<string>;
}

interface CallContext {
  /** The publish that this one only passes on, as in propagation. */
  readonly sameAs?: Publish | undefined;
  /** The publish, itself at a deep site, whose subscriber is running. */
  readonly within?: Publish | undefined;
  /** A traced method under way that only the library calls. */
  readonly calledByLibrary?: Callee | undefined;
}

const hintsByBusName = new Map<string, StackHints>();
let hasSearchedForSubscriberCall = false;
let subscriberCall: KnownFrame | undefined;

function hintsOf({ name }: Bus): StackHints {
  let hints = hintsByBusName.get(name);
  if (!hints) {
    if (hintsByBusName.size >= MAX_REMEMBERED) hintsByBusName.clear();
    hints = { isUnbundled: false, hasCheckedLibraryUrl: false, longEvents: new Set() };
    hintsByBusName.set(name, hints);
  }
  return hints;
}

/** Undefined for a frame with no script, such as a built-in's, and where the engine gives only text. */
function ownerOf(frame: KnownFrame): 'app' | 'library' | undefined {
  const { place } = frame;
  if (typeof place === 'string' || place.url === '') return undefined;
  frame.isLibrary ??= isLibraryUrl(place.url);
  return frame.isLibrary ? 'library' : 'app';
}

/** A script that holds the tracer under the app's URL is a bundle. */
const isSurelyApps = (frame: KnownFrame): boolean =>
  ownerOf(frame) === 'app' && frame.script !== subscriberCall?.script;

/** A frame of the runtime does not count, since the runtime calls bundled libraries too. */
function isDependency(frame: KnownFrame): boolean {
  const { place } = frame;
  return typeof place !== 'string' && ownerOf(frame) === 'library' && /node_modules|\/deps\//.test(place.url);
}

/** The frame of `runSubscriber`, found by running it, since a minifier leaves nothing else to know it by. */
function findSubscriberCall(): KnownFrame | undefined {
  const framesAbove = (callee: Callee): RawFrame[] => rawFrames(callee, 4);
  const inner = (): RawFrame[][] => [framesAbove(inner), framesAbove(runSubscriber)];
  const [aboveInner, aboveCall] = runSubscriber(undefined, inner, undefined, []) as RawFrame[][];
  const caller = aboveCall?.[0];
  if (caller === undefined || typeof caller === 'string') return undefined;
  const frames = aboveInner!.map((site) => recorder.stacks.frameOf(site));
  return frames[frames.indexOf(recorder.stacks.frameOf(caller)) - 1];
}

/** Frames are compared by position, since the table of stacks forgets its frames when it is full. */
function isSubscriberCall({ script, place }: KnownFrame): boolean {
  const known = subscriberCall?.place;
  if (typeof known !== 'object' || typeof place === 'string') return false;
  return place.line === known.line && place.column === known.column && script === subscriberCall?.script;
}

/** A call that a library may have made, with many frames of its own between the app and the emitter. */
export class LibrarySite implements DeepSite {
  readonly #callee: Callee;
  readonly #context: CallContext;

  constructor(callee: Callee, context: CallContext = {}) {
    this.#callee = callee;
    this.#context = context;
  }

  take(bus: Bus, event: string, depth: number): Stack | undefined {
    const { sameAs, within, calledByLibrary } = this.#context;
    if (sameAs?.stack) return sameAs.stack;
    const hints = hintsOf(bus);
    if (calledByLibrary && !hints.hasCheckedLibraryUrl) {
      hints.hasCheckedLibraryUrl = true;
      const [site] = rawFrames(calledByLibrary, 1);
      if (site && isDependency(recorder.stacks.frameOf(site))) hints.isUnbundled = true;
    }
    const { longEvents } = hints;
    const cause = within?.stack;
    if (!hasSearchedForSubscriberCall) {
      hasSearchedForSubscriberCall = true;
      subscriberCall = findSubscriberCall();
    }
    const mayBeShort = hints.isUnbundled || cause !== undefined;
    if (mayBeShort && !longEvents.has(event)) {
      const sites = rawFrames(this.#callee, depth);
      const short = read(sites, depth, hints, cause);
      if (short.needed !== undefined || sites.length < depth) return short.stack;
    }
    const sites = rawFrames(this.#callee, depth + LIBRARY_FRAMES);
    const { stack, needed } = read(sites, depth, hints, cause);
    if (mayBeShort) {
      if (longEvents.size >= MAX_REMEMBERED) longEvents.clear();
      if ((needed ?? sites.length) > depth) longEvents.add(event);
      else longEvents.delete(event);
    }
    return stack;
  }
}

interface Reading {
  readonly stack: Stack | undefined;
  /** How many frames it took to be sure of the app's line. Undefined if these were too few. */
  readonly needed: number | undefined;
}

/** Interns no more of `sites` than is needed. At the call of a subscriber, it goes on with the stack of `cause`. */
function read(sites: RawFrame[], depth: number, hints: StackHints, cause: Stack | undefined): Reading {
  const { stacks } = recorder;
  let stack: StackNode | undefined;
  let needed: number | undefined;
  for (const site of sites) {
    stack = stacks.extend(stack, site);
    const { frame, length } = stack;
    if (length === 1 && !hints.isUnbundled) hints.isUnbundled = isDependency(frame);
    if (needed !== undefined) {
      if (length >= Math.max(depth, needed + CALLERS_KEPT)) break;
    } else if (cause && isSubscriberCall(frame)) {
      return { stack: stack.followedBy(cause, depth + LIBRARY_FRAMES), needed: length };
    } else if (hints.isUnbundled && isSurelyApps(frame)) {
      needed = length;
    }
  }
  return { stack, needed };
}
