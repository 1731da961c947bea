import { isTracerUrl } from '../source/library-url.ts';
import type { SiteRecord } from './records.ts';

/** The app's innermost frame, or failing that a library's. Never one of Pubscope's own. */
export const ownSite = (sites: readonly SiteRecord[]): SiteRecord | null =>
  sites.find((site) => !site.library) ?? sites.find((site) => !isTracerUrl(site.file)) ?? null;
