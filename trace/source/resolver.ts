import { messageOf } from './failure.ts';
import { isLibraryUrl } from './library-url.ts';
import type { SourceLoader } from './loader.ts';
import { locateFrame } from './locate-frame.ts';
import { parseFrame } from './parse-frame.ts';
import { looksLikeHtml } from './read-text.ts';
import { type GeneratedFrame, type Resolution, type ResolveFrame, NO_MAP } from './resolution.ts';
import { createScriptFinder, type RunningScript } from './running-script.ts';
import { loadMapOf } from './script-map.ts';
import { parseSourceMap, type MapSource, type OriginalPosition, type SourceMap } from './source-map.ts';
import { displayPath, scriptUrlOf } from './source-path.ts';
import { isMarkupPath, SourceText } from './source-text.ts';
import { unmapped } from './unmapped.ts';
import { WeightedCache } from './weighted-cache.ts';

/** What one version of one script offers. `plain` is its own text, kept when it has no usable map. */
type Script =
  | { map: SourceMap; originals: Map<MapSource, Promise<SourceText | undefined>>; running?: RunningScript }
  | { reason: string; plain?: SourceText; mayRecover: boolean };

const CACHE_BYTES = 512 * 2 ** 20;
const MIN_ENTRY_BYTES = 32 * 2 ** 10;
/** A text and its syntax tree. */
const BYTES_PER_CHARACTER = 6;
/** Spares a failing server a request for each frame, yet lets a restarted one be heard. */
const RETRY_AFTER_MS = 30_000;

/** Maps frames to original positions and names, reading and parsing each version of a script once. */
export function createResolver(loader: SourceLoader): ResolveFrame {
  const findScript = createScriptFinder(loader);
  const scripts = new WeightedCache<Script>(CACHE_BYTES, (script) =>
    'map' in script
      ? { weight: MIN_ENTRY_BYTES + script.map.weight + (script.running?.text.length ?? 0) }
      : { weight: weightOf(script.plain), keepMs: script.mayRecover ? RETRY_AFTER_MS : Infinity },
  );
  const hostOriginals = new WeightedCache<SourceText | undefined>(CACHE_BYTES / 8, (text) => ({
    weight: weightOf(text),
  }));

  async function loadScript(frame: GeneratedFrame, pageUrl: string): Promise<Script> {
    let plain: (() => SourceText) | undefined;
    try {
      const supplied = await loader.suppliedMap?.(frame);
      if (supplied) {
        return {
          map: parseSourceMap(supplied.text, supplied.url),
          originals: new Map(),
        };
      }
      const script = await findScript(frame, pageUrl);
      plain = () => new SourceText(script.text, script.inline ? '.html' : '.js');
      const map = await loadMapOf(script, loader, pageUrl);
      if (!map) return { reason: NO_MAP, plain: plain(), mayRecover: false };
      return { map, originals: new Map(), running: script };
    } catch (error) {
      return { reason: messageOf(error), plain: plain?.(), mayRecover: true };
    }
  }

  async function loadOriginal(source: MapSource, pageUrl: string): Promise<SourceText | undefined> {
    const path = displayPath(source.written, source.url, pageUrl);
    if (source.content !== undefined) return new SourceText(source.content, path);
    const loaded = source.url && (await loader.read(source.url, pageUrl).catch(() => undefined));
    if (!loaded || (looksLikeHtml(loaded.text) && !isMarkupPath(path))) return undefined;
    return new SourceText(loaded.text, path);
  }

  async function resolveByHost(frame: GeneratedFrame, host: GeneratedFrame, pageUrl: string) {
    const url = scriptUrlOf(host.url, pageUrl);
    const source = { written: host.url, url, content: undefined, ignored: false };
    const original = await hostOriginals.get(`${frame.hash} ${url?.href}`, () =>
      loadOriginal(source, pageUrl),
    );
    const position = { source, line: host.line, column: host.column };
    return mapped({ ...frame, name: host.name || frame.name }, position, original, pageUrl);
  }

  async function resolve(frame: GeneratedFrame, pageUrl: string): Promise<Resolution> {
    if (!frame.url) return unmapped(frame, frame.line ? 'Evaluated code has no URL.' : 'Native code.');
    if (frame.url.startsWith('node:')) return unmapped(frame, 'Part of Node.');
    if (frame.line < 1) return unmapped(frame, 'The frame has no position.');
    const host = frame.hostText ? parseFrame(frame.hostText) : null;
    if (host?.url && hostMapped(frame, host, pageUrl)) return resolveByHost(frame, host, pageUrl);

    // The page's origin decides what may be read, so one origin's results are not another's.
    const key = `${pageUrl.split('/', 3).join('/')} ${frame.hash} ${frame.url}`;
    const script = await scripts.get(key, () => loadScript(frame, pageUrl));
    if (!('map' in script)) {
      const { plain, reason } = script;
      const isReadable = plain && !plain.isMinifiedAt(frame.line);
      return { ...unmapped(frame, reason), ...(isReadable && plain.describe(frame.line, frame.column)) };
    }

    const position = locateFrame(frame, script.map, script.running);
    if (!position) return unmapped(frame, 'The source map has no entry for this position.');
    const { source } = position;
    // A dev server answers a source's URL with the transformed module, which is not the original.
    const isScriptItself = source.url?.pathname === scriptUrlOf(frame.url, pageUrl)?.pathname;
    if (!script.originals.has(source) && !(isScriptItself && source.content === undefined)) {
      script.originals.set(source, loadOriginal(source, pageUrl));
    }
    return mapped(frame, position, await script.originals.get(source), pageUrl);
  }

  return (frame, pageUrl) => resolve(frame, pageUrl).catch((error) => unmapped(frame, messageOf(error)));
}

/** An equal position proves nothing: it is also what a host prints when it has no map. */
function hostMapped(frame: GeneratedFrame, host: GeneratedFrame, pageUrl: string): boolean {
  if (host.line !== frame.line || host.column !== frame.column) return true;
  return scriptUrlOf(host.url, pageUrl)?.href !== scriptUrlOf(frame.url, pageUrl)?.href;
}

function mapped(
  frame: GeneratedFrame,
  { source, line, column }: OriginalPosition,
  original: SourceText | undefined,
  pageUrl: string,
): Resolution {
  const sourceUrl = source.url?.href ?? source.written;
  const file = displayPath(source.written, source.url, pageUrl);
  const isLibrary = source.ignored || isLibraryUrl(sourceUrl) || isLibraryUrl(frame.url);
  return {
    name: frame.name || '(anonymous)',
    file,
    line,
    column,
    mapped: true,
    sourceUrl,
    ...(isLibrary && { library: true }),
    ...original?.describe(line, column),
  };
}

function weightOf(text: SourceText | undefined): number {
  return MIN_ENTRY_BYTES + (text?.length ?? 0) * BYTES_PER_CHARACTER;
}
