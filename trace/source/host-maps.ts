import { parseFrame } from './parse-frame.ts';
import type { GeneratedFrame } from './resolution.ts';
import type { MapSource } from './source-map.ts';
import { scriptUrlOf } from './source-path.ts';

const MAX_SCRIPTS = 5000;
/** What no engine runs as it is written. */
const COMPILED = /\.(?:[cm]?ts|[jt]sx)$/;

type ListSources = (frame: GeneratedFrame, pageUrl: string) => Promise<readonly MapSource[]>;

interface HostScript {
  readonly frame: GeneratedFrame;
  sources?: Promise<readonly MapSource[]>;
}

const keyOf = ({ hash, url }: GeneratedFrame): string => `${hash} ${url}`;

const printed = ({ hostText }: GeneratedFrame): GeneratedFrame | null =>
  hostText ? parseFrame(hostText) : null;

export const sourceAt = (written: string, pageUrl: string): MapSource => ({
  written,
  url: scriptUrlOf(written, pageUrl),
  content: undefined,
  ignored: false,
});

/** Which scripts the process maps by itself, as Node with `--enable-source-maps`, loaders and test runners do. */
export class HostMaps {
  readonly #listSources: ListSources;
  readonly #scripts = new Map<string, HostScript>();
  /** The URLs of the originals that the host has named. */
  readonly #named = new Set<string>();

  constructor(listSources: ListSources) {
    this.#listSources = listSources;
  }

  note(frame: GeneratedFrame, pageUrl: string): void {
    const host = printed(frame);
    const href = host?.url && scriptUrlOf(host.url, pageUrl)?.href;
    if (!href || this.#scripts.size + this.#named.size >= MAX_SCRIPTS) return;
    // An equal position proves nothing: it is also what a host prints when it has no map.
    const isEqual =
      host.line === frame.line &&
      host.column === frame.column &&
      href === scriptUrlOf(frame.url, pageUrl)?.href;
    if (isEqual) return;
    this.#named.add(href);
    if (!this.#scripts.has(keyOf(frame))) this.#scripts.set(keyOf(frame), { frame });
  }

  /** The frame as the host printed it, if the host is known to map its script. */
  original(frame: GeneratedFrame): GeneratedFrame | undefined {
    const host = this.#scripts.has(keyOf(frame)) ? printed(frame) : null;
    return host?.url ? host : undefined;
  }

  /** An error's stack is text that the host has mapped already. Gives the original that such a frame is in. */
  async sourceOf(frame: GeneratedFrame, pageUrl: string): Promise<MapSource | undefined> {
    const source = sourceAt(frame.url, pageUrl);
    if (frame.hash || !source.url || this.#scripts.size === 0) return undefined;
    const { href, pathname } = source.url;
    for (const script of this.#scripts.values()) {
      script.sources ??= this.#listSources(script.frame, pageUrl);
      const listed = (await script.sources).find(({ url }) => url?.href === href);
      if (listed) return listed;
    }
    return this.#named.has(href) || COMPILED.test(pathname) ? source : undefined;
  }
}
