import type { LoadedText, SourceLoader } from './loader.ts';
import { looksLikeHtml, readText } from './read-text.ts';
import type { GeneratedFrame } from './resolution.ts';
import { evaluatedScripts, scriptElements } from './script-comments.ts';
import { scriptHash } from './script-hash.ts';
import { scriptUrlOf } from './source-path.ts';
import { earlierViteTexts } from './vite-versions.ts';
import { WeightedCache } from './weighted-cache.ts';

/** A script's text as its compiler wrote it, and how the engine's copy differed. */
interface Version {
  readonly text: string;
  /** The engine counted a byte-order mark, as Node does in CommonJS. */
  readonly keptBom?: boolean;
  /** The engine counted UTF-8 bytes, as for a classic script on a page that declares no charset. */
  readonly readAsBytes?: boolean;
}

export interface RunningScript extends LoadedText, Version {
  /** The server now has another text, so a map that it serves belongs to that one. */
  readonly superseded?: boolean;
  /** The text is the HTML document that holds the script. */
  readonly inline?: boolean;
}

const BOM = '\uFEFF';
const CHANGED = 'The script has changed since it ran, or was transformed as it loaded.';
const HTML = 'The server answered with HTML instead of the script.';
const BUNDLE_BUDGET = 64 * 2 ** 20;
/** Long enough for one page load's modules to share a fetch, short enough to see a rebuild. */
const BUNDLE_KEEP_MS = 2000;

/** Finds the very text that a frame ran in, or rejects with the reason. */
export function createScriptFinder(loader: SourceLoader) {
  const bundles = new WeightedCache<Map<string, string>>(BUNDLE_BUDGET, (scripts) => ({
    weight: [...scripts.values()].reduce((sum, text) => sum + text.length, 1024),
    keepMs: BUNDLE_KEEP_MS,
  }));

  /** Each hot update has the module under the same URL. Failing the one that ran, gives the first. */
  async function findEvaluated({ url, hash }: GeneratedFrame, pageUrl: string): Promise<string | undefined> {
    let first: string | undefined;
    for (const bundleUrl of (await loader.scriptUrls?.()) ?? []) {
      const scripts = await bundles.get(`${pageUrl} ${bundleUrl}`, () =>
        readText(loader, 'The bundle', scriptUrlOf(bundleUrl, pageUrl), pageUrl).then(
          ({ text }) => evaluatedScripts(text),
          () => new Map(),
        ),
      );
      const text = scripts.get(url);
      if (text !== undefined && (!hash || scriptHash(text) === hash)) return text;
      first ??= text;
    }
    return first;
  }

  async function versionThatRan(read: string, { url, hash }: GeneratedFrame): Promise<Version | undefined> {
    const text = read.startsWith(BOM) ? read.slice(1) : read;
    if (!hash || scriptHash(text) === hash) return { text };
    if (scriptHash(BOM + text) === hash) return { text, keptBom: true };
    const asBytes = new TextDecoder('windows-1252').decode(new TextEncoder().encode(text));
    if (asBytes.length > text.length && scriptHash(asBytes) === hash) return { text, readAsBytes: true };
    if (!text.includes('?t=')) return undefined;
    for (const earlier of earlierViteTexts(text, [url, ...((await loader.scriptUrls?.()) ?? [])])) {
      if (scriptHash(earlier) === hash) return { text: earlier };
    }
    return undefined;
  }

  return async (frame: GeneratedFrame, pageUrl: string): Promise<RunningScript> => {
    const url = scriptUrlOf(frame.url, pageUrl);
    let failure: unknown = new Error(CHANGED);
    const served = await readText(loader, 'The script', url, pageUrl).catch((error: unknown) => {
      failure = error;
    });
    const isHtml = served && looksLikeHtml(served.text);
    if (isHtml) {
      if (holdsScript(served.text, frame, pageUrl)) return { ...served, inline: true };
      if (frame.url !== pageUrl) failure = new Error(HTML);
    } else if (served) {
      const version = await versionThatRan(served.text, frame);
      // Without a hash, only the page's own copy can show that the server's is another.
      const loaded = frame.hash ? undefined : await loader.loadedScript?.(frame.url);
      if (version && (loaded ?? version.text) === version.text) return { ...served, ...version };
    }

    const isEvaluated = !served && url?.protocol.startsWith('webpack');
    const loaded =
      (await loader.loadedScript?.(frame.url)) ??
      (isEvaluated ? await findEvaluated(frame, pageUrl) : undefined);
    if (loaded === undefined) throw failure;
    const version = await versionThatRan(loaded, frame);
    if (!version) throw isHtml ? failure : new Error(CHANGED);
    const base = url && /^(?:https?|file):$/.test(url.protocol) ? url.href : pageUrl;
    return { url: base, ...version, superseded: Boolean(served) && !isHtml };
  };
}

function holdsScript(html: string, frame: GeneratedFrame, pageUrl: string): boolean {
  if (!frame.hash) return frame.url === pageUrl;
  // The HTML parser turns CRLF into LF before the engine sees the text.
  return scriptElements(html).some(
    ({ from, to }) => scriptHash(html.slice(from, to).replace(/\r\n?/g, '\n')) === frame.hash,
  );
}
