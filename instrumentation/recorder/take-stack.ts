import { recorder } from './recorder.ts';
import type { Bus, Publish, Stack } from './records.ts';
import { type Callee, type RawFrame, rawFrames } from './stacks/raw-frames.ts';

/** A call that a library may have made, with many frames of its own between the app and the emitter. */
export interface DeepSite {
  readonly callee: Callee;
  /** The publish that this one only passes on, as in propagation. Its stack is used if it has one. */
  readonly sameAs?: Publish | undefined;
}

/** Where something happened, told by the function that was called. It costs nothing until `stackAt`. */
export type Site = Callee | DeepSite | undefined;

const LIBRARY_FRAMES = 40;

/** Call it while the site's function is on the stack. Undefined if stacks are switched off. */
export function stackAt(site: Site, _bus: Bus, _event: string): Stack | undefined {
  if (site === undefined) return undefined;
  if (typeof site === 'function') return takeStack(site);
  return site.sameAs?.stack ?? takeStack(site.callee, LIBRARY_FRAMES);
}

function takeStack(callee: Callee, extraFrames = 0): Stack | undefined {
  const { enabled, stackDepth } = recorder.settings;
  if (!enabled || stackDepth === 0) return undefined;
  try {
    return recorder.stacks.intern(rawFrames(callee, stackDepth + extraFrames));
  } catch {
    return undefined;
  }
}

/** Classes compiled to functions add frames of their own. */
const FRAMES_PER_CLASS = 3;

/**
 * A frame in the definition of `Class`. Call it while `Base`'s constructor runs: the frames above that are those of
 * its subclasses' constructors.
 */
export function classStack(Class: { name: string }, Base: Callee): Stack | undefined {
  try {
    let levels = 0;
    for (let link: unknown = Class; link && link !== Base; link = Object.getPrototypeOf(link)) levels++;
    if (levels === 0) return undefined;
    const frames = rawFrames(Base, levels * FRAMES_PER_CLASS);
    const expected = frames.slice(levels - 1, levels);
    const own = [...expected, ...frames].find((frame) => isConstructorOf(Class.name, frame));
    return own === undefined ? undefined : recorder.stacks.intern([own]);
  } catch {
    return undefined;
  }
}

function isConstructorOf(className: string, frame: RawFrame): boolean {
  if (typeof frame === 'string') return frame.startsWith(`${className}@`);
  // A minifier leaves a class that is used once with no name.
  return className === '' ? frame.isConstructor() : frame.getFunctionName() === className;
}
