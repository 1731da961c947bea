import { partitionPoint } from '../../store/by-time.ts';
import { UNKNOWN_CODE } from '../code-fingerprint.ts';
import type { SourceLoader } from '../loader.ts';
import type { GeneratedFrame } from '../resolution.ts';
import { createScriptFinder, type RunningScript } from '../running-script.ts';
import { scriptHash } from '../script-hash.ts';
import { LINE_BREAK } from '../source-text.ts';
import { WeightedCache } from '../weighted-cache.ts';
import { findCode } from './find-code.ts';

const MAX_SCRIPTS = 2000;
const TEXTS_BUDGET = 128 * 2 ** 20;
/** Long enough for the definitions of one page load to share a fetch, short enough to see a rebuild. */
const KEEP_MS = 5000;
const LOOK_BACK = 40;

interface Match {
  readonly url: string;
  readonly script: RunningScript;
  readonly offset: number;
}

/** Finds the one place in a page's scripts that has a function's text. */
export class DefinitionLocator {
  readonly #loader: SourceLoader;
  readonly #findScript: ReturnType<typeof createScriptFinder>;
  /** The latest frame of each script that was seen to run. */
  readonly #running = new Map<string, GeneratedFrame>();
  readonly #texts = new WeightedCache<RunningScript | undefined>(TEXTS_BUDGET, (script) => ({
    weight: 1024 + (script?.text.length ?? 0),
    keepMs: KEEP_MS,
  }));

  constructor(loader: SourceLoader) {
    this.#loader = loader;
    this.#findScript = createScriptFinder(loader);
  }

  noteScriptOf(frame: GeneratedFrame): void {
    if (!frame.url || frame.url.startsWith('node:')) return;
    const module = moduleOf(frame.url);
    // A frame from an error's stack has no hash, and so says less.
    if (frame.hash || !this.#running.has(module)) this.#running.set(module, frame);
    if (this.#running.size > MAX_SCRIPTS) this.#running.delete(this.#running.keys().next().value!);
  }

  /** The frame at the start of the definition. Rejects with the reason if there is none, or more than one. */
  async locate({ name, code = UNKNOWN_CODE }: GeneratedFrame, pageUrl: string): Promise<GeneratedFrame> {
    if (code === UNKNOWN_CODE) throw new Error('The function is bound, or hidden inside a wrapper.');
    const scripts = await this.#scriptsOf(pageUrl);
    const found = await Promise.all(scripts.map((frame) => this.#search(frame, code, pageUrl)));
    const matches = found.flat();
    if (matches.length === 0) throw new Error('Its text is in none of the scripts that could be read.');
    const [match, rival] = matches.length > 1 ? matches.filter((each) => isAssignedTo(name, each)) : matches;
    if (!match || rival) throw new Error('Several functions have the same text.');

    const { url, script, offset } = match;
    const { lineStarts, hash } = outlineOf(script);
    const line = partitionPoint(lineStarts, (start) => start <= offset);
    const position = { name, code, url, line, column: offset - lineStarts[line - 1]! + 1 };
    return script.inline ? position : { ...position, hash };
  }

  /** Those that ran, and the others from their origins and the page's. */
  async #scriptsOf(pageUrl: string): Promise<GeneratedFrame[]> {
    const listed = (await this.#loader.scriptUrls?.()) ?? [];
    const origins = new Set([pageUrl, ...this.#running.keys()].map(originOf));
    const scripts = new Map<string, GeneratedFrame>();
    for (const url of listed.filter((each) => origins.has(originOf(each))).slice(0, MAX_SCRIPTS)) {
      scripts.set(moduleOf(url), { name: '', url, line: 1, column: 1 });
    }
    for (const [module, frame] of this.#running) {
      const isReplaced = scripts.has(module) && scripts.get(module)!.url !== frame.url;
      if (!isReplaced) scripts.set(module, frame);
    }
    return [...scripts.values()];
  }

  async #search(frame: GeneratedFrame, code: string, pageUrl: string): Promise<Match[]> {
    const { url, hash } = frame;
    const script = await this.#texts.get(`${originOf(pageUrl)} ${hash} ${url}`, () =>
      this.#findScript(frame, pageUrl).catch(() => undefined),
    );
    await this.#loader.pause?.();
    return script ? findCode(script.text, code).map((offset) => ({ url, script, offset })) : [];
  }
}

const outlines = new WeakMap<RunningScript, { lineStarts: number[]; hash: string }>();

/** All the definitions in a script share this, since making it takes longer than a search. */
function outlineOf(script: RunningScript) {
  const { text } = script;
  const outline = outlines.get(script) ?? {
    lineStarts: [0, ...Array.from(text.matchAll(LINE_BREAK), (end) => end.index + end[0].length)],
    hash: scriptHash(text),
  };
  outlines.set(script, outline);
  return outline;
}

/** Vite serves each edit of a module under a new query. */
const moduleOf = (url: string): string => url.replace(/[?&]t=\d+$/, '');

const originOf = (url: string): string => /^https?:\/\/[^/]*/.exec(url)?.[0] ?? 'local';

/** An anonymous function or class has the name of the variable that it was first put in. */
function isAssignedTo(name: string, { script, offset }: Match): boolean {
  const before = script.text.slice(Math.max(offset - LOOK_BACK, 0), offset);
  return /([\w$]+)\s*=\s*$/.exec(before)?.[1] === name;
}
