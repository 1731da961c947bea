import type { EventRecord, StackRecord, SubscriptionRecord } from '../../store/records.ts';
import { noTraffic, type Traffic } from './graph.ts';

/** The traffic between one event and one piece of code. It holds no names, because names change. */
export interface Link extends Traffic {
  readonly event: EventRecord;
  /** A subscription stands for all that were made to its event with its stack and its name. */
  readonly code: StackRecord | SubscriptionRecord;
  readonly key: StackRecord | string;
  /** The records counted in it. */
  uses: number;
}

export class LinkTable {
  readonly #byEvent = new Map<EventRecord, Map<Link['key'], Link>>();

  use(event: EventRecord, key: Link['key'], code: Link['code']): Link {
    let links = this.#byEvent.get(event);
    if (!links) this.#byEvent.set(event, (links = new Map()));
    let link = links.get(key);
    if (!link) links.set(key, (link = { ...noTraffic(), event, code, key, uses: 0 }));
    link.uses++;
    return link;
  }

  release(link: Link): void {
    if (--link.uses > 0) return;
    const links = this.#byEvent.get(link.event)!;
    links.delete(link.key);
    if (links.size === 0) this.#byEvent.delete(link.event);
  }

  *[Symbol.iterator](): Iterator<Link> {
    for (const links of this.#byEvent.values()) yield* links.values();
  }
}
