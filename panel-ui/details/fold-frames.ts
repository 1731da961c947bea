import type { SiteRecord } from '../../trace/store/records.ts';

export interface FrameRun {
  /** The place of its first frame in the stack. */
  readonly at: number;
  readonly library: boolean;
  readonly sites: SiteRecord[];
}

/** Each of the app's frames alone, and neighbouring library frames together. */
export function foldFrames(sites: readonly SiteRecord[]): FrameRun[] {
  const runs: FrameRun[] = [];
  sites.forEach((site, at) => {
    const last = runs.at(-1);
    if (site.library && last?.library) last.sites.push(site);
    else runs.push({ at, library: site.library === true, sites: [site] });
  });
  return runs;
}
