import { messageOf } from './failure.ts';
import { inlineScriptAt } from './inline-script.ts';
import type { SourceLoader } from './loader.ts';
import { isOwnSource } from './own-source.ts';
import { type GeneratedFrame, NO_MAP } from './resolution.ts';
import { createScriptFinder, isTypeScript, type RunningScript } from './running-script.ts';
import { scriptHash } from './script-hash.ts';
import { loadMapOf } from './script-map.ts';
import { parseSourceMap, type MapSource, type SourceMap } from './source-map.ts';
import { SourceText } from './source-text.ts';
import { WeightedCache } from './weighted-cache.ts';

interface MappedScript {
  readonly map: SourceMap;
  readonly originals: Map<MapSource, Promise<SourceText | undefined>>;
  readonly running?: RunningScript;
}

interface UnmappedScript {
  readonly reason: string;
  /** Its own text. */
  readonly plain?: SourceText;
  /** It needs no map, since it was written as it runs. */
  readonly ownSource?: boolean;
  /** The HTML that holds it, among other scripts that may have maps. */
  readonly page?: string;
  readonly mayRecover: boolean;
}

/** What one version of one script offers. */
type Script = MappedScript | UnmappedScript;

const CACHE_BYTES = 512 * 2 ** 20;
const MIN_ENTRY_BYTES = 32 * 2 ** 10;
/** A text and its syntax tree. */
const BYTES_PER_CHARACTER = 6;
/** Spares a failing server a request for each frame, yet lets a restarted one be heard. */
const RETRY_AFTER_MS = 30_000;
/** Long enough for one stack's frames to share a fetch, short enough to see a rebuild. */
const UNHASHED_KEEP_MS = 2000;

export function weightOf(text: SourceText | undefined): number {
  return MIN_ENTRY_BYTES + (text?.length ?? 0) * BYTES_PER_CHARACTER;
}

const weigh = (script: Script): number =>
  'map' in script
    ? MIN_ENTRY_BYTES + script.map.weight + (script.running?.text.length ?? 0)
    : weightOf(script.plain);

const withMap = (map: SourceMap, running?: RunningScript): MappedScript => ({
  map,
  running,
  originals: new Map(),
});

const uses = new WeakMap<Script, { asked: Set<string>; renewed?: Promise<Script> }>();

function useOf(script: Script) {
  const use = uses.get(script) ?? { asked: new Set<string>() };
  uses.set(script, use);
  return use;
}

/** Gives a frame's script and map, reading and parsing each version once. Never rejects. */
export function createScriptCache(loader: SourceLoader) {
  const findScript = createScriptFinder(loader);
  const hashed = new WeightedCache<Script>(CACHE_BYTES, (script) => ({
    weight: weigh(script),
    keepMs: 'reason' in script && script.mayRecover ? RETRY_AFTER_MS : Infinity,
  }));
  const unhashed = new WeightedCache<Script>(CACHE_BYTES / 8, (script) => ({
    weight: weigh(script),
    keepMs: 'reason' in script && script.mayRecover ? RETRY_AFTER_MS : UNHASHED_KEEP_MS,
  }));

  async function load(frame: GeneratedFrame, pageUrl: string, found?: RunningScript): Promise<Script> {
    let plain: (() => SourceText) | undefined;
    try {
      const supplied = await loader.suppliedMap?.(frame);
      if (supplied) return withMap(parseSourceMap(supplied.text, supplied.url));
      const script = found ?? (await findScript(frame, pageUrl));
      const extension = isTypeScript(frame.url) ? '.ts' : '.js';
      plain = () => new SourceText(script.typed ?? script.text, script.inline ? '.html' : extension);
      const map = await loadMapOf(script, loader, pageUrl);
      if (map) return withMap(map, script);
      return {
        reason: NO_MAP,
        plain: plain(),
        ownSource: isOwnSource(frame.url, script),
        ...(script.inline && { page: script.text }),
        mayRecover: false,
      };
    } catch (error) {
      return { reason: messageOf(error), plain: plain?.(), mayRecover: true };
    }
  }

  async function renew(old: Script, frame: GeneratedFrame, pageUrl: string): Promise<Script> {
    if (!('map' in old)) {
      const script = await load(frame, pageUrl);
      // The hash is the same and so is the text, which then need not be parsed again.
      return 'plain' in script && script.plain && old.plain ? { ...script, plain: old.plain } : script;
    }
    const map = await findScript(frame, pageUrl)
      .then((script) => loadMapOf(script, loader, pageUrl, old.map))
      .catch(() => undefined);
    // If the server has moved on to another script, the old map is still the right one.
    return map && map !== old.map ? withMap(map, old.running) : { ...old };
  }

  /**
   * A map can change while its script's hash does not: after an edit to comments or blank lines, or once a
   * missing map is deployed. A store asks for each position once, so a second asking means that it was emptied
   * for a new page load, and that is the time to look again.
   */
  async function current(
    key: string,
    script: Script,
    frame: GeneratedFrame,
    pageUrl: string,
  ): Promise<Script> {
    const position = `${frame.line}:${frame.column}`;
    const use = useOf(script);
    if (use.asked.has(position)) use.renewed ??= hashed.set(key, renew(script, frame, pageUrl));
    const latest = use.renewed ? await use.renewed : script;
    useOf(latest).asked.add(position);
    return latest;
  }

  return async (frame: GeneratedFrame, pageUrl: string): Promise<Script> => {
    // The page's origin decides what may be read, so one origin's results are not another's.
    const keyOf = (hash = '') => `${pageUrl.split('/', 3).join('/')} ${hash} ${frame.url}`;
    const key = keyOf(frame.hash);
    if (loader.suppliedMap) return hashed.get(key, () => load(frame, pageUrl));
    if (frame.hash) {
      return current(key, await hashed.get(key, () => load(frame, pageUrl)), frame, pageUrl);
    }
    // Stack text, such as an error's, names no version. The script's present text does.
    const script = await unhashed.get(key, () =>
      findScript(frame, pageUrl).then(
        (found) =>
          hashed.get(keyOf(found.engineHash ?? scriptHash(found.text)), () => load(frame, pageUrl, found)),
        (error: unknown) => ({ reason: messageOf(error), mayRecover: true }),
      ),
    );
    const element = 'reason' in script && script.page ? inlineScriptAt(script.page, frame) : undefined;
    if (!element?.text.includes('sourceMappingURL')) return script;
    const hash = scriptHash(element.text);
    return hashed.get(keyOf(hash), () => load({ ...frame, hash }, pageUrl));
  };
}
