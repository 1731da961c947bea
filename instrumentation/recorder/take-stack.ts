import { recorder } from './recorder.ts';
import type { Bus, Site, Stack } from './records.ts';
import { type Callee, type RawFrame, rawFrames } from './stacks/raw-frames.ts';

/** Call it as the record begins. With `stackDepth: 0`, only a call that the build has marked has a site. */
export function siteToRecord(site: Site): Site {
  if (site === undefined || recorder.settings.stackDepth > 0) return site;
  return recorder.claimMarkedSite?.(site);
}

/** Call it while the site's function is on the stack. */
export function stackAt(
  site: Site,
  bus: Bus,
  event: string,
  depth = recorder.settings.stackDepth,
): Stack | undefined {
  if (site === undefined || !recorder.settings.enabled) return undefined;
  try {
    if (typeof site !== 'function') return site.take(bus, event, depth);
    return recorder.stacks.intern(rawFrames(site, depth));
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
