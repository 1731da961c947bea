import type { StackRecord } from './records.ts';

const SUBSCRIBING = /(?:^|\.)(?:subscribe|on|once|listenTo(?:Once)?|add(?:Event)?Listener)$/;

/**
 * The best name for a subscriber. The function's name at run time may be minified or empty and never has its
 * class, so the argument as it is written at the subscribing line comes first. That line says nothing when a
 * library subscribed for its own ends, deep in some other call.
 */
export function subscriberName(runtimeName: string, { site, sites }: StackRecord): string {
  const called = site && sites[sites.indexOf(site) - 1];
  if (!site || site.library || (called && !SUBSCRIBING.test(called.name)))
    return runtimeName || '(anonymous)';
  return site.handlerName || runtimeName || site.name;
}
