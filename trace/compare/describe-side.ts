import { exactTerm } from '../filter/parse-filter.ts';
import type { SiteRecord } from '../store/records.ts';
import { busName } from '../text/labels.ts';
import type { NamedEvent, Side } from './comparison.ts';
import type { CauseFlow, CodeFlow, EventFlow, SubscriberFlow } from './flow.ts';

export const namedEvent = ({ record }: EventFlow): NamedEvent => ({
  event: record.name,
  ...(busName(record) && { bus: busName(record) }),
});

function side(event: EventFlow, count: number, site: SiteRecord | null, term?: string): Side {
  const { event: name, bus } = namedEvent(event);
  return {
    count,
    site: site && { file: site.file, line: site.line, column: site.column, mapped: site.mapped },
    filter: [exactTerm('event', name), bus && exactTerm('bus', bus), term].filter(Boolean).join(' '),
  };
}

export function eventSide(event: EventFlow): Side {
  const [first] = event.publishers.size > 0 ? event.publishers.values() : event.subscribers.values();
  return side(event, event.count, first?.site ?? null);
}

export const publisherSide = (event: EventFlow, { name, count, site }: CodeFlow): Side =>
  side(event, count, site, exactTerm('from', name));

export const causeSide = (event: EventFlow, { name, count, site }: CauseFlow): Side =>
  side(event, count, site, exactTerm('in', name));

export const subscriberSide = ({ event, name, count, site, outcomes, error }: SubscriberFlow): Side => ({
  // For one that received nothing, the event's publishes are what tells why.
  ...side(event, count, site, count > 0 ? exactTerm('to', name) : undefined),
  outcomes,
  ...(error !== undefined && { error }),
});
