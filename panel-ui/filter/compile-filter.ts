import type { PublishRecord, SiteRecord } from '../../trace/store/records.ts';

export type Predicate = (publish: PublishRecord) => boolean;

/**
 * Null when the text lets everything through. Each word must occur, in any case, in the name of the event, its
 * bus, the publisher or a subscriber, or in the publisher's file.
 */
export function compileFilter(text: string): Predicate | null {
  const words = text.split(/\s+/).filter(Boolean).map(compileWord);
  return words.length === 0 ? null : (publish) => words.every((matches) => matches(publish));
}

function compileWord(word: string): Predicate {
  const pattern = new RegExp(word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'i');
  const inSite = (site: SiteRecord | null) => !!site && (pattern.test(site.name) || pattern.test(site.file));
  return ({ event, stack, deliveries }) =>
    pattern.test(event.name) ||
    pattern.test(event.busType.name) ||
    inSite(stack.site) ||
    deliveries.some(({ subscription }) => pattern.test(subscription.name));
}
