import type { SourceLoader } from './loader.ts';
import { readText } from './read-text.ts';
import type { RunningScript } from './running-script.ts';
import { trailingDirective } from './script-comments.ts';
import { parseSourceMap, type SourceMap } from './source-map.ts';
import { parseUrl } from './source-path.ts';

/**
 * The map that a script names, if it names one. Rejects with the reason why it cannot be used.
 * @param known Spares parsing if the map has not changed.
 */
export async function loadMapOf(
  script: RunningScript,
  loader: SourceLoader,
  pageUrl: string,
  known?: SourceMap,
): Promise<SourceMap | undefined> {
  const code = script.inline ? script.element : script.text;
  if (code === undefined) return undefined;
  const named = script.mapHeader ?? trailingDirective(code, 'sourceMappingURL');
  if (!named) return undefined;
  // Nothing can be relative to a blob: or data: URL.
  const base = /^(?:blob|data):/.test(script.url) ? pageUrl : script.url;
  const isInline = named.startsWith('data:');
  const { url, text } = await readText(loader, 'The source map', parseUrl(named, base), pageUrl);
  const map = known?.text === text ? known : parseSourceMap(text, isInline ? base : url);
  const debugId = trailingDirective(code, 'debugId');
  const belongs = debugId && map.debugId ? debugId === map.debugId : !script.superseded;
  if (!isInline && !belongs) throw new Error('The source map belongs to another build of the script.');
  return map;
}
