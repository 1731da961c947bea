import { orNothing } from './failure.ts';
import type { GeneratedFrame, Resolution } from './resolution.ts';

export interface LoadedText {
  /** Where the text came from, after redirects. Relative URLs in it count from here. */
  readonly url: string;
  readonly text: string;
  /** The `SourceMap` response header. */
  readonly mapHeader?: string;
}

/** What the host knows of the scripts that a page has loaded. */
export interface PageScripts {
  /** The text that the page really runs under this URL. */
  loadedScript?: (url: string) => Promise<string | undefined>;
  scriptUrls?: () => Promise<string[]>;
}

/** The resolver's only way to the outside, and so the one place that decides what may be read. */
export interface SourceLoader extends PageScripts {
  /** Rejects with a clause that can follow "could not be read: ". */
  read(url: URL, pageUrl: string): Promise<LoadedText>;
  /**
   * A map that the script does not lead to, such as one never deployed. It is used without reading the
   * script, so the loader answers for its being the map of `frame.hash`.
   */
  suppliedMap?: (frame: GeneratedFrame) => Promise<LoadedText | undefined>;
  /** Where the host runs TypeScript by blanking its types: does the same. */
  stripTypes?: (text: string) => string | undefined;
  /** Is awaited before each site is named and each script is searched, so that a host can do other work in between. */
  pause?: () => Promise<void>;
  /** Carries mapped sites from one short-lived resolver to the next, without their maps. */
  mappedBefore?: Map<string, Resolution>;
}

export interface FetchLoaderOptions extends PageScripts {
  /** For one file, body included. */
  timeoutMs?: number;
  /** For the answer to begin, and between its parts. An export waits this long for a server that hangs. */
  silenceMs?: number;
  maxBytes?: number;
}

/** Reads over `fetch`. `pageUrl` sets the policy, so it must come from the browser, not from the page. */
export function createFetchLoader(options: FetchLoaderOptions = {}): SourceLoader {
  const {
    loadedScript,
    scriptUrls,
    timeoutMs = 20_000,
    silenceMs = 8000,
    maxBytes = 200 * 2 ** 20,
  } = options;

  async function read(url: URL, pageUrl: string): Promise<LoadedText> {
    checkAllowed(url, pageUrl);
    const abort = new AbortController();
    const giveUp = (why: string, ms: number) => setTimeout(() => abort.abort(`${why} ${ms / 1000} s`), ms);
    const deadline = giveUp('it took more than', timeoutMs);
    let silence: ReturnType<typeof setTimeout> | undefined;
    const awaitMore = () => {
      clearTimeout(silence);
      silence = giveUp('the server sent nothing for', silenceMs);
    };
    try {
      awaitMore();
      const response = await request(url, pageUrl, abort.signal);
      if (!response.ok) throw new Error(`the server answered ${response.status}`);
      return {
        url: response.url || url.href,
        text: await readBody(response, maxBytes, awaitMore),
        mapHeader: response.headers.get('SourceMap') ?? response.headers.get('X-SourceMap') ?? undefined,
      };
    } catch (cause) {
      if (abort.signal.aborted) throw new Error(String(abort.signal.reason), { cause });
      throw cause instanceof TypeError ? new Error('the request failed or was blocked', { cause }) : cause;
    } finally {
      clearTimeout(deadline);
      clearTimeout(silence);
      abort.abort();
    }
  }

  return {
    read,
    loadedScript: loadedScript && ((url) => orNothing(loadedScript(url), silenceMs)),
    scriptUrls: scriptUrls && (async () => (await orNothing(scriptUrls(), silenceMs)) ?? []),
  };
}

function checkAllowed({ protocol }: URL, pageUrl: string): void {
  if (protocol === 'file:') {
    if (!pageUrl.startsWith('file:')) throw new Error('local files are not read for a web page');
  } else if (!['http:', 'https:', 'blob:', 'data:'].includes(protocol)) {
    throw new Error(`${protocol} URLs are not fetched`);
  }
}

async function request(url: URL, pageUrl: string, signal: AbortSignal): Promise<Response> {
  // A map left in the HTTP cache by an earlier build would give wrong lines.
  const init: RequestInit = { signal, cache: 'no-cache', referrerPolicy: 'no-referrer' };
  if (url.protocol.startsWith('http') && URL.canParse(pageUrl) && url.origin === new URL(pageUrl).origin) {
    // A browser hides where a redirect leads, and `include` would send that origin its cookies too.
    const response = await fetch(url, { ...init, credentials: 'include', redirect: 'manual' });
    const redirects = response.type === 'opaqueredirect' || (response.status >= 300 && response.status < 400);
    if (!redirects) return response;
  }
  return fetch(url, { ...init, credentials: 'omit' });
}

async function readBody(response: Response, maxBytes: number, awaitMore: () => void): Promise<string> {
  const tooLarge = () => new Error(`it is larger than ${maxBytes / 2 ** 20} MB`);
  if (Number(response.headers.get('Content-Length')) > maxBytes) throw tooLarge();
  awaitMore();
  const reader = response.body?.getReader();
  if (!reader) return '';
  const decoder = new TextDecoder();
  let text = '';
  let bytes = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    bytes += chunk.value.length;
    if (bytes > maxBytes) throw tooLarge();
    awaitMore();
    text += decoder.decode(chunk.value, { stream: true });
  }
  return text + decoder.decode();
}
