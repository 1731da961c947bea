import { SourceMapConsumer } from 'source-map-js';
import { faultInMappings } from './check-mappings.ts';
import { looksLikeHtml } from './read-text.ts';
import { parseUrl } from './source-path.ts';

export interface MapSource {
  /** The entry in `sources`, with `sourceRoot` before it. */
  readonly written: string;
  readonly url: URL | undefined;
  readonly content: string | undefined;
  readonly ignored: boolean;
}

/** Lines and columns are 1-based, in and out. */
export type Lookup = (line: number, column: number) => OriginalPosition | undefined;

export interface OriginalPosition {
  readonly source: MapSource;
  readonly line: number;
  readonly column: number;
}

export interface SourceMap {
  readonly text: string;
  readonly lookup: Lookup;
  readonly sources: readonly MapSource[];
  readonly debugId: string | undefined;
  /** A rough count of the bytes that it holds once decoded. */
  readonly weight: number;
}

type Json = Record<string, unknown>;
type Mappings = Pick<SourceMap, 'lookup' | 'sources'>;

/** Throws an error whose message is fit to be a site's `reason`. Sources count from `baseUrl`. */
export function parseSourceMap(text: string, baseUrl: string): SourceMap {
  if (looksLikeHtml(text)) throw new Error('The server answered with HTML instead of the source map.');
  let json: unknown;
  try {
    // Servers may put `)]}'` on a first line, against script inclusion.
    json = JSON.parse(text.replace(/^\uFEFF?(?:\)\]\}.*)?/, ''));
  } catch {
    throw invalid('it is not JSON');
  }
  const { lookup, sources } = readMap(json, baseUrl);
  const { debugId } = json as Json;
  return {
    text,
    lookup,
    sources,
    debugId: typeof debugId === 'string' ? debugId : undefined,
    weight: text.length * 10,
  };
}

function readMap(json: unknown, baseUrl: string): Mappings {
  if (!isObject(json)) throw invalid('it is not an object');
  if (Number(json.version) !== 3) throw invalid('its version is not 3');
  return Array.isArray(json.sections) ? readSections(json.sections, baseUrl) : readMappings(json, baseUrl);
}

function readSections(list: unknown[], baseUrl: string): Mappings {
  const sections = list.map((section) => {
    if (!isObject(section) || !isObject(section.offset)) throw invalid('a section has no offset');
    const { line, column } = section.offset;
    if (!isCount(line) || !isCount(column)) throw invalid('a section has a bad offset');
    if (!isObject(section.map)) throw invalid('a section has no map');
    return { line, column, ...readMap(section.map, baseUrl) };
  });
  sections.sort((a, b) => a.line - b.line || a.column - b.column);
  const filled = sections.filter(({ sources }) => sources.length > 0);
  if (filled.some((it, at) => it.line === filled[at + 1]?.line && it.column === filled[at + 1]?.column)) {
    throw invalid('two sections start at one place');
  }
  const lookup: Lookup = (line, column) => {
    const section = sections.findLast((it) => it.line < line - 1 || (it.line < line && it.column < column));
    return section?.lookup(line - section.line, section.line === line - 1 ? column - section.column : column);
  };
  return { lookup, sources: sections.flatMap(({ sources }) => sources) };
}

function readMappings(json: Json, baseUrl: string): Mappings {
  const { mappings, names } = json;
  if (typeof mappings !== 'string') throw invalid('it has no mappings');
  const sources = readSources(json, baseUrl);
  const fault = faultInMappings(mappings, sources.length);
  if (fault) throw invalid(fault);
  // The library rewrites source paths and merges equal ones, so it is given their indices instead.
  const consumer = new SourceMapConsumer({
    version: 3,
    sources: sources.map((_, index) => String(index)),
    names: Array.isArray(names) ? names.map(String) : [],
    mappings,
  });
  const lookup: Lookup = (line, column) => {
    let found;
    try {
      found = consumer.originalPositionFor({ line, column: Math.max(column - 1, 0) });
    } catch {
      throw invalid('a mapping refers to a name that it does not list');
    }
    const source = found.source === null ? undefined : sources[Number(found.source)];
    return source && { source, line: found.line, column: found.column + 1 };
  };
  return { lookup, sources: sources.filter((source) => source !== undefined) };
}

function readSources(json: Json, baseUrl: string): (MapSource | undefined)[] {
  const { sources, sourceRoot, sourcesContent } = json;
  if (!Array.isArray(sources)) throw invalid('it has no list of sources');
  const ignoreList = json.ignoreList ?? json.x_google_ignoreList;
  const ignored = new Set<unknown>(Array.isArray(ignoreList) ? ignoreList : []);
  const root = typeof sourceRoot === 'string' && sourceRoot ? sourceRoot.replace(/\/?$/, '/') : '';
  return sources.map((source: unknown, index) => {
    const given: unknown = Array.isArray(sourcesContent) ? sourcesContent[index] : undefined;
    const content = typeof given === 'string' ? given : undefined;
    if (source === null && content !== undefined) {
      return {
        written: `(unnamed source ${index + 1})`,
        url: undefined,
        content,
        ignored: ignored.has(index),
      };
    }
    if (typeof source !== 'string') return undefined;
    const written = /^(?:[a-z][a-z\d+.-]*:|\/)/i.test(source) ? source : root + source;
    return {
      written,
      url: parseUrl(/^[a-z]:[/\\]/i.test(written) ? `file:///${written}` : written, baseUrl),
      content,
      ignored: ignored.has(index),
    };
  });
}

function invalid(why: string): Error {
  return new Error(`The source map is invalid: ${why}.`);
}

function isObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isCount(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 0;
}
