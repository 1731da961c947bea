import { enclosingDelivery } from '../../store/causes.ts';
import type { PublishRecord, StackRecord, SubscriptionRecord } from '../../store/records.ts';
import { soundsLikePublishing } from '../../vocabulary.ts';

/** `unknown` has no site to go by: the browser's own event, or a listener from before tracing began. */
export type Owner = 'app' | 'library' | 'unknown';

/** Node listens for these on `process` before any program runs, and emits the first two for each `on` and `off`. */
const NODES_OWN = /^(?:newListener|removeListener|internalMessage|warning)$/;

const isNodesOwn = ({ bus, event }: PublishRecord | SubscriptionRecord): boolean =>
  bus.type.name === 'process' && bus.context.kind === 'node' && NODES_OWN.test(event.name);

export const subscriptionOwner = (subscription: SubscriptionRecord): Owner =>
  subscription.inApp ? 'app' : ownerBySite(subscription);

/** All that a recorder which does not know the app's functions has to go by. */
export function ownerBySite(subscription: SubscriptionRecord): Owner {
  const { site } = subscription.stack;
  if (!site && isNodesOwn(subscription)) return 'library';
  if (!site || (site.file === '' && site.line === 0)) return 'unknown';
  // Text with no address was evaluated in the page, as a test driver's or an extension's listeners are.
  return site.library || site.file === '' ? 'library' : 'app';
}

/**
 * Who chose to publish. The app did if it called the bus, or a function that does so at once (`model.set`) or is
 * named for it (`store.dispatch`). What a library publishes deep in some other call of the app's is its own.
 */
export function publishOwner(publish: PublishRecord, ownerOf = subscriptionOwner): Owner {
  const { site, sites } = publish.stack;
  if (!site) return 'unknown';
  if (site.library || isNodesOwn(publish)) return 'library';
  const depth = sites.indexOf(site);
  if (depth <= 0) return 'app';
  const cause = enclosingDelivery(publish);
  // The app's line is then the one that began the chain, and not this publish.
  if (cause && ownerOf(cause.subscription) === 'library') return 'library';
  return depth === 1 || soundsLikePublishing(sites[depth - 1]!.name) ? 'app' : 'library';
}

/** Until its sites resolve, a library that was bundled with the app looks like the app. */
export const isCertain = ({ site, sites }: StackRecord): boolean =>
  !!site?.file && sites.every((each) => !each.resolving);
