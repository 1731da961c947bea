import { recorder } from './recorder.ts';
import type { Bus, Stack } from './records.ts';
import { type Callee, type RawFrame, rawFrames } from './stacks/raw-frames.ts';

/** A site that may need more than `depth` frames to reach the app's line. */
export interface DeepSite {
  take(bus: Bus, event: string, depth: number): Stack | undefined;
}

/** Where something happened, as a rule told by the function that was called. It costs nothing until `stackAt`. */
export type Site = Callee | DeepSite | undefined;

/** Call it while the site's function is on the stack. Undefined if stacks are switched off. */
export function stackAt(site: Site, bus: Bus, event: string): Stack | undefined {
  const { enabled, stackDepth } = recorder.settings;
  if (site === undefined || !enabled || stackDepth === 0) return undefined;
  try {
    if (typeof site !== 'function') return site.take(bus, event, stackDepth);
    return recorder.stacks.intern(rawFrames(site, stackDepth));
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
