import type { SiteRecord } from '../../trace/store/records.ts';

export interface FrameGroup {
  /** The place of its first frame in the stack. */
  readonly at: number;
  readonly library: boolean;
  readonly sites: SiteRecord[];
}

/** Each of the app's frames alone, and neighbouring library frames together. */
export function foldFrames(sites: readonly SiteRecord[]): FrameGroup[] {
  const groups: FrameGroup[] = [];
  sites.forEach((site, at) => {
    const last = groups.at(-1);
    if (site.library && last?.library) last.sites.push(site);
    else groups.push({ at, library: site.library === true, sites: [site] });
  });
  return groups;
}
