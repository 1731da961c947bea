import { withDefinitions } from './definitions/resolve-definitions.ts';
import { messageOf } from './failure.ts';
import { HostMaps, sourceAt } from './host-maps.ts';
import { isLibraryUrl } from './library-url.ts';
import type { SourceLoader } from './loader.ts';
import { locateFrame } from './locate-frame.ts';
import { looksLikeHtml } from './read-text.ts';
import type { GeneratedFrame, Resolution, ResolveFrame } from './resolution.ts';
import { createScriptCache, weightOf } from './script-cache.ts';
import type { MapSource, OriginalPosition } from './source-map.ts';
import { displayPath, scriptUrlOf } from './source-path.ts';
import { isMarkupPath, SourceText } from './source-text.ts';
import { unmapped } from './unmapped.ts';
import { WeightedCache } from './weighted-cache.ts';

const HOST_ORIGINALS_BYTES = 64 * 2 ** 20;
const MAX_REMEMBERED = 20_000;

/** Maps frames to original positions and names, reading and parsing each version of a script once. */
export const createResolver = (loader: SourceLoader): ResolveFrame =>
  withDefinitions(createPositionResolver(loader), loader);

function createPositionResolver(loader: SourceLoader): ResolveFrame {
  const scriptOf = createScriptCache(loader);
  const hostMaps = new HostMaps(async (frame, pageUrl) => {
    const script = await scriptOf(frame, pageUrl);
    return 'map' in script ? script.map.sources : [];
  });
  const hostOriginals = new WeightedCache<SourceText | undefined>(HOST_ORIGINALS_BYTES, (text) => ({
    weight: weightOf(text),
  }));

  async function loadOriginal(source: MapSource, pageUrl: string): Promise<SourceText | undefined> {
    const path = displayPath(source.written, source.url, pageUrl);
    if (source.content !== undefined) return new SourceText(source.content, path);
    const loaded = source.url && (await loader.read(source.url, pageUrl).catch(() => undefined));
    if (!loaded || (looksLikeHtml(loaded.text) && !isMarkupPath(path))) return undefined;
    return new SourceText(loaded.text, path);
  }

  async function resolveByHost(
    frame: GeneratedFrame,
    host: GeneratedFrame,
    source: MapSource,
    pageUrl: string,
  ) {
    const original = await hostOriginals.get(`${frame.hash} ${source.url?.href}`, () =>
      loadOriginal(source, pageUrl),
    );
    await loader.pause?.();
    const position = { source, line: host.line, column: host.column };
    return mapped({ ...frame, name: host.name || frame.name }, position, original, pageUrl);
  }

  async function resolve(frame: GeneratedFrame, pageUrl: string): Promise<Resolution> {
    if (!frame.url) return unmapped(frame, frame.line ? 'Evaluated code has no URL.' : 'Native code.');
    if (frame.url.startsWith('node:')) return inOwnSource(frame);
    if (frame.line < 1) return unmapped(frame, 'The frame has no position.');

    const script = await scriptOf(frame, pageUrl);
    // The script's own map says more than the host does, but only a hash shows that this script is what ran.
    const host = 'map' in script && frame.hash ? undefined : hostMaps.original(frame);
    if (host) return resolveByHost(frame, host, sourceAt(host.url, pageUrl), pageUrl);
    if (!('map' in script)) {
      const source = await hostMaps.sourceOf(frame, pageUrl);
      if (source) return resolveByHost(frame, frame, source, pageUrl);
      await loader.pause?.();
      const { plain, reason, ownSource } = script;
      const isReadable = plain && !plain.isMinifiedAt(frame.line);
      const described = isReadable ? plain.describe(frame.line, frame.column) : {};
      // A text that does not have this position is not what ran.
      const lacksPosition = isReadable && !described.excerpt;
      if (ownSource && !lacksPosition) return { ...inOwnSource(frame), ...described };
      return { ...unmapped(frame, reason), ...described };
    }

    const position = locateFrame(frame, script.map, script.running);
    if (!position) return unmapped(frame, 'The source map has no entry for this position.');
    const { source } = position;
    // A dev server answers a source's URL with the transformed module, which is not the original.
    const isScriptItself = source.url?.pathname === scriptUrlOf(frame.url, pageUrl)?.pathname;
    if (!script.originals.has(source) && !(isScriptItself && source.content === undefined)) {
      script.originals.set(source, loadOriginal(source, pageUrl));
    }
    const original = await script.originals.get(source);
    if (source.content && original && position.line > original.lineCount) {
      return unmapped(frame, 'The source map is invalid: it gives a line that its source does not have.');
    }
    await loader.pause?.();
    return mapped(frame, position, original, pageUrl);
  }

  return async (frame, pageUrl) => {
    hostMaps.note(frame, pageUrl);
    const { mappedBefore } = loader;
    const key = `${frame.hash} ${frame.line}:${frame.column} ${frame.url}`;
    const resolution =
      mappedBefore?.get(key) ??
      (await resolve(frame, pageUrl).catch((error) => unmapped(frame, messageOf(error))));
    if (mappedBefore && frame.hash && resolution.mapped && mappedBefore.size < MAX_REMEMBERED) {
      // An excerpt's lines are slices, which would keep the whole source alive.
      mappedBefore.set(key, JSON.parse(JSON.stringify(resolution)) as Resolution);
    }
    return resolution;
  };
}

/** The running script is the source, as Node's own modules are, so the frame's position is true as it stands. */
const inOwnSource = (frame: GeneratedFrame): Resolution => ({
  ...unmapped(frame),
  mapped: true,
  ownSource: true,
});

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
