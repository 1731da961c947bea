import type { PublishRecord, SubscriptionRecord } from '../../store/records.ts';
import type { Block } from '../blocks/blocks.ts';
import { remembered } from '../blocks/memo.ts';
import { ByChannel, type OnChannel } from './by-channel.ts';

/** What one block has of one channel. */
interface ChannelPart extends OnChannel {
  readonly publishes: PublishRecord[];
  heard: boolean;
  uncertain: boolean;
}

/** What one block has for one subscription. */
interface Receipts {
  readonly subscription: SubscriptionRecord;
  readonly first: PublishRecord;
  last: PublishRecord;
  filtered: boolean;
}

export const trafficIn = remembered((block: Block) => {
  const parts = new ByChannel<ChannelPart>((bus, event) => ({
    bus,
    event,
    publishes: [],
    heard: false,
    uncertain: false,
  }));
  const bySubscription = new Map<SubscriptionRecord, Receipts>();
  for (const publish of block) {
    const part = parts.of(publish);
    part.publishes.push(publish);
    part.heard ||= publish.deliveries.length > 0;
    part.uncertain ||= publish.untraced !== undefined || publish.droppedDeliveries > 0;
    for (const { subscription, outcome } of publish.deliveries) {
      let receipts = bySubscription.get(subscription);
      if (!receipts) {
        receipts = { subscription, first: publish, last: publish, filtered: false };
        bySubscription.set(subscription, receipts);
      }
      receipts.last = publish;
      receipts.filtered ||= outcome === 'filtered';
    }
  }
  return { parts: parts.all, receipts: [...bySubscription.values()] };
});
