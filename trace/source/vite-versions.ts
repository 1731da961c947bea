import { SourceMapGenerator } from 'source-map-js';
import { decodeDataUrl } from './read-text.ts';
import { trailingDirective } from './script-comments.ts';

const STAMP = /\?t=\d{13}(&?)/g;
const MAX_VERSIONS = 128;

/**
 * The texts that a Vite module may have had before hot updates stamped its import URLs with `?t=`.
 * The caller picks one by its hash, so a wrong candidate does no harm.
 * @param knownUrls Script URLs of the page, whose stamps are the ones that an import may have had.
 */
export function* earlierViteTexts(text: string, knownUrls: readonly string[]): Generator<string> {
  const imports = [...text.matchAll(STAMP)].length;
  if (imports === 0) return;
  const stamps = [...new Set(['', ...[text, ...knownUrls].flatMap((it) => it.match(/\?t=\d{13}/g) ?? [])])];
  const versions = Math.min(stamps.length ** imports, MAX_VERSIONS);
  for (let version = 0; version < versions; version++) {
    let digits = version;
    const earlier = text.replace(STAMP, (_, more: string) => {
      const stamp = stamps[digits % stamps.length];
      digits = Math.floor(digits / stamps.length);
      return stamp ? stamp + more : more && '?';
    });
    yield earlier;
    const remapped = withOwnIdentityMap(earlier);
    if (remapped) yield remapped;
  }
}

/** For plain JavaScript, Vite appends a word-by-word map of the served text onto itself, stamps and all. */
function withOwnIdentityMap(text: string): string | undefined {
  const url = trailingDirective(text, 'sourceMappingURL');
  if (!url?.startsWith('data:')) return undefined;
  try {
    const map = JSON.parse(decodeDataUrl(url)) as { sourcesContent: string[] };
    if (!map.sourcesContent[0]?.match(STAMP)) return undefined;
    const code = text.slice(0, text.lastIndexOf('\n', text.lastIndexOf(url)));
    const generator = new SourceMapGenerator({ skipValidation: true });
    const lines = code.split('\n');
    let lastMappedLine = 0;
    lines.forEach((line, index) => {
      for (const word of line.matchAll(/\w+|[^]/g)) {
        const position = { line: index + 1, column: word.index };
        generator.addMapping({ source: 'self', generated: position, original: position });
        lastMappedLine = index + 1;
      }
    });
    const mappings = generator.toJSON().mappings + ';'.repeat(lines.length - lastMappedLine);
    const json = new TextEncoder().encode(JSON.stringify({ ...map, sourcesContent: [code], mappings }));
    const base64 = btoa(Array.from(json, (byte) => String.fromCharCode(byte)).join(''));
    return text.replace(url, () => url.slice(0, url.indexOf(',') + 1) + base64);
  } catch {
    return undefined;
  }
}
