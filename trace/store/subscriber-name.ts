import type { SiteRecord } from './records.ts';

/**
 * The best name for a subscriber. The function's name at run time may be minified or empty and never has its
 * class, so the argument as it is written at the subscribing line comes first.
 */
export function subscriberName(runtimeName: string, site: SiteRecord | null): string {
  if (site?.handlerName && !site.library) return site.handlerName;
  return runtimeName || (site && !site.library ? site.name : '(anonymous)');
}
