import { lengthOf, UNKNOWN_CODE } from '../code-fingerprint.ts';
import { messageOf } from '../failure.ts';
import type { SourceLoader } from '../loader.ts';
import { type GeneratedFrame, isFromMap, type Resolution, type ResolveFrame } from '../resolution.ts';
import { unmapped } from '../unmapped.ts';
import { arrowNameAround, definedName } from './defined-name.ts';
import { DefinitionLocator } from './locate-definition.ts';

const MAX_UNMAPPED_HEAD = 16;

const isSamePlace = (a: Resolution, b: Resolution): boolean =>
  a.file === b.file && a.line === b.line && a.column === b.column;

/** Adds to a resolver of positions the frames that are known only by their `code`. */
export function withDefinitions(resolve: ResolveFrame, loader: SourceLoader): ResolveFrame {
  const locator = new DefinitionLocator(loader);

  /** The first entry of the map inside a function whose start has none, as an arrow function's often has not. */
  async function firstInside(frame: GeneratedFrame, start: Resolution, pageUrl: string) {
    const reach = Math.min(lengthOf(frame.code ?? UNKNOWN_CODE), MAX_UNMAPPED_HEAD);
    for (let step = 1; step < reach; step++) {
      const site = await resolve({ ...frame, column: frame.column + step }, pageUrl);
      if (site.mapped && !isSamePlace(site, start)) return site;
    }
    return undefined;
  }

  async function resolveStart(frame: GeneratedFrame, pageUrl: string): Promise<Resolution> {
    const start = await resolve(frame, pageUrl);
    const isRunningText = !isFromMap(start) && start.excerpt !== undefined;
    const isExact =
      isRunningText ||
      (start.mapped &&
        (frame.column === 1 ||
          !isSamePlace(start, await resolve({ ...frame, column: frame.column - 1 }, pageUrl))));
    const name = definedName(start, { isExact });
    if (isExact || name !== undefined) return { ...start, definedName: name };
    const inside = await firstInside(frame, start, pageUrl);
    return inside ? { ...inside, definedName: arrowNameAround(inside) } : start;
  }

  async function resolveDefinition(given: GeneratedFrame, pageUrl: string): Promise<Resolution> {
    const frame = given.line > 0 ? given : await locator.locate(given, pageUrl);
    return { ...(await resolveStart(frame, pageUrl)), code: frame.code };
  }

  return (frame, pageUrl) => {
    locator.noteScriptOf(frame);
    if (frame.code === undefined) return resolve(frame, pageUrl);
    return resolveDefinition(frame, pageUrl).catch((error) => unmapped(frame, messageOf(error)));
  };
}
