import { asParsed, inlineScripts } from './inline-script.ts';
import type { LoadedText, SourceLoader } from './loader.ts';
import { looksLikeHtml, readText } from './read-text.ts';
import type { GeneratedFrame } from './resolution.ts';
import { evaluatedScripts } from './script-comments.ts';
import { hasHash, scriptHash } from './script-hash.ts';
import { scriptUrlOf } from './source-path.ts';
import { earlierViteTexts } from './vite-versions.ts';
import { WeightedCache } from './weighted-cache.ts';

/** A script's text as its compiler wrote it, and how the engine's copy differed. */
interface Version {
  readonly text: string;
  /** The length of what the engine had before the text: a byte-order mark in CommonJS, or Jest's wrapper. */
  readonly prefixLength?: number;
  /** The TypeScript that the text is, with its types blanked and so with the same positions. */
  readonly typed?: string;
  /** The engine counted UTF-8 bytes, as for a classic script on a page that declares no charset. */
  readonly readAsBytes?: boolean;
}

export interface RunningScript extends LoadedText, Version {
  /** The server now has another text, so a map that it serves belongs to that one. */
  readonly superseded?: boolean;
  /** The text is the HTML document that holds the script. */
  readonly inline?: boolean;
  /** The text of the document's script that ran, where a hash tells which. */
  readonly element?: string;
  /** The hash of the engine's copy, where the frame had none and that copy is not `text`. */
  readonly engineHash?: string;
}

const BOM = '\uFEFF';
/** Up to version 29, Jest puts this around a module. */
const JEST_OPENING = '({"Object.<anonymous>":function(module,exports,require,__dirname,__filename,jest){';
const JEST_CLOSING = '\n}});';
const CHANGED = 'The script has changed since it ran, or was transformed as it loaded.';
const HTML = 'The server answered with HTML instead of the script.';
const BUNDLE_BUDGET = 64 * 2 ** 20;
/** Long enough for one page load's modules to share a fetch, short enough to see a rebuild. */
const BUNDLE_KEEP_MS = 2000;

export const isTypeScript = (url: string): boolean => /\.[cm]?ts(?:$|[?#])/.test(url);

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
    if (!hash || hasHash(text, hash)) return { text };
    if (hasHash(BOM + text, hash)) return { text, prefixLength: BOM.length };
    if (hasHash(JEST_OPENING + text + JEST_CLOSING, hash)) return { text, prefixLength: JEST_OPENING.length };
    const stripped = isTypeScript(url) ? loader.stripTypes?.(text) : undefined;
    if (stripped !== undefined) {
      const ran = `${stripped}\n\n//# sourceURL=${url}`;
      if (hasHash(ran, hash) || hasHash(BOM + ran, hash)) return { text: stripped, typed: text };
    }
    const asBytes = new TextDecoder('windows-1252').decode(new TextEncoder().encode(text));
    if (asBytes.length > text.length && hasHash(asBytes, hash)) return { text, readAsBytes: true };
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
      const { hash } = frame;
      const text = asParsed(served.text);
      const element = hash ? inlineScripts(text).find((each) => hasHash(each, hash)) : undefined;
      const holdsScript = hash ? element !== undefined : frame.url === pageUrl;
      if (holdsScript) return { url: served.url, text, inline: true, element };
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
    if (served && isReadAsBytes(served.text, loaded)) {
      return { ...served, readAsBytes: true, engineHash: scriptHash(loaded) };
    }
    const base = url && /^(?:https?|file):$/.test(url.protocol) ? url.href : pageUrl;
    return { url: base, ...version, superseded: Boolean(served) && !isHtml };
  };
}

/** Whether `loaded` is what an encoding of one byte for each character makes of `text` saved as UTF-8. */
function isReadAsBytes(text: string, loaded: string): boolean {
  const bytes = new TextEncoder().encode(text);
  if (bytes.length === text.length || bytes.length !== loaded.length) return false;
  return bytes.every((byte, at) =>
    byte < 128 ? byte === loaded.charCodeAt(at) : loaded.charCodeAt(at) >= 128,
  );
}
