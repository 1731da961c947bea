import type { GeneratedFrame, Resolution, ResolveFrame } from '../../trace/source/resolution.ts';
import { siteKey } from '../../trace/store/site-table.ts';
import type { FeedLog } from './feed-log.ts';

/** For all sites together, in characters. */
const MAX_SIZE = 32_000_000;

/**
 * Resolves the frames that the program reports, as they arrive, and tells viewers the results. So a viewer never
 * asks for a file, and a late one gets the lines of a script that has since been edited.
 */
export class SiteFeed {
  readonly #log: FeedLog;
  readonly #resolve: ResolveFrame;
  readonly #told = new Map<string, Resolution>();
  #size = 0;
  #pending = 0;

  constructor(log: FeedLog, resolve: ResolveFrame) {
    this.#log = log;
    this.#resolve = resolve;
  }

  /** A site that viewers have been told of. */
  find(key: string): Resolution | undefined {
    return this.#told.get(key);
  }

  readonly resolve: ResolveFrame = async (frame, pageUrl) => {
    const known = this.find(siteKey(frame));
    if (known) return known;
    this.#pending++;
    const resolution = await this.#resolve(frame, pageUrl);
    this.#pending--;
    this.#tell(frame, resolution);
    this.sayIfSettled();
    return resolution;
  };

  sayIfSettled(): void {
    if (this.#pending === 0) this.#log.add({ type: 'settled' });
  }

  #tell(frame: GeneratedFrame, resolution: Resolution): void {
    if (this.#size > MAX_SIZE) return;
    const key = siteKey(frame);
    const json = JSON.stringify(resolution);
    this.#size += key.length + json.length;
    // An excerpt's lines are slices, which would keep the whole source alive.
    this.#told.set(key, JSON.parse(json) as Resolution);
    this.#log.add({ type: 'site', key, resolution });
  }
}
