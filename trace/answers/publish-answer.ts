import { subscriptionOwner } from '../analysis/app-traffic/ownership.ts';
import { failed } from '../analysis/publish-times.ts';
import { isTracerUrl } from '../source/library-url.ts';
import { allEffects } from '../store/causes.ts';
import type { DeliveryRecord, PublishRecord, SiteRecord, SubscriptionRecord } from '../store/records.ts';
import { deliveryFacts, deliveryTime, outcomeText } from '../text/delivery-text.ts';
import { plural } from '../text/format.ts';
import { interactionName } from '../text/labels.ts';
import { printable } from '../text/printable.ts';
import { quoted } from '../text/quoted.ts';
import { type Answer, type Section, sectionOf } from './answer-text.ts';
import type { AskedTrace } from './asked-trace.ts';
import { namedAt, siteText } from './publish-list.ts';

export const PUBLISH_SECTIONS = ['payload', 'deliveries', 'unreached', 'stack', 'causes', 'effects'];

/** In characters. Escapes can make a piece six times as long. */
const PAYLOAD_PIECE = 1000;

export const subscriberText = (subscription: SubscriptionRecord): string =>
  namedAt(subscription.name, subscription.stack.site) +
  (subscriptionOwner(subscription) === 'library' ? ' (library)' : '');

const frameText = (site: SiteRecord): string => siteText(site) + (site.library ? ' (library)' : '');

const withoutTracer = (sites: readonly SiteRecord[]): SiteRecord[] =>
  sites.filter(({ file, library }) => !(library && isTracerUrl(file)));

function payloadSection({ payload, copiedLate }: PublishRecord): Section {
  const title = copiedLate ? 'Payload, copied only after a subscriber had run' : 'Payload';
  if (payload.length <= PAYLOAD_PIECE) return sectionOf('payload', title, [payload], 1, printable);
  return {
    name: 'payload',
    title: `${title}: ${plural(payload.length, 'character')} of JSON, in quoted pieces`,
    count: Math.ceil(payload.length / PAYLOAD_PIECE),
    usualLimit: 1,
    row: (index) => quoted(payload.slice(index * PAYLOAD_PIECE, (index + 1) * PAYLOAD_PIECE), Infinity),
  };
}

function deliveryText(delivery: DeliveryRecord): string {
  const { subscription, error } = delivery;
  const facts = new Set([outcomeText(delivery), deliveryTime(delivery), ...deliveryFacts(delivery)]);
  const lines = [`${subscriberText(subscription)}  ${[...facts].join(', ')}`];
  if (error) {
    const { site, sites } = error.stack;
    const frames = new Set([...withoutTracer(sites).slice(0, 3), ...(site ? [site] : [])]);
    lines.push(`error ${quoted(`${error.name}: ${error.message}`, 500)}`);
    lines.push(...[...frames].map((frame) => `in ${frameText(frame)}`));
  }
  return lines.join('\n    ');
}

function causesOf(publish: PublishRecord): DeliveryRecord[] {
  const causes = [];
  for (let { cause } = publish; cause; cause = cause.publish.cause) causes.push(cause);
  return causes;
}

/** The direct ones first. A loop and not recursion, since a cycle's chain can be as long as the trace. */
function effectsOf(publish: PublishRecord): PublishRecord[] {
  const effects = [...allEffects(publish)];
  for (const effect of effects) for (const next of allEffects(effect)) effects.push(next);
  return effects;
}

export function publishAnswer({ source, list }: AskedTrace, id: string): Answer {
  const publish = list.withId(id);
  if (!publish) {
    const { length } = source.publishes;
    throw new Error(
      `there is no publish ${quoted(id)}. The trace has ${length > 0 ? `p1 to p${length}` : 'none'}.`,
    );
  }
  const { deliveries, interaction, stack, unreached = [], untraced } = publish;
  const head = [list.heading(publish)];
  if (interaction) head.push(`It came from the user's ${quoted(interactionName(interaction))}.`);
  if (untraced !== undefined) head.push('This bus may have subscribers that tracing cannot see.');
  const failedFirst = deliveries.toSorted((a, b) => Number(failed(b)) - Number(failed(a)));
  return {
    head,
    sections: [
      payloadSection(publish),
      sectionOf(
        'deliveries',
        'Deliveries, failed ones first and then in order',
        failedFirst,
        10,
        deliveryText,
      ),
      sectionOf(
        'unreached',
        'Listeners on ancestors that it could not reach',
        unreached,
        5,
        ({ subscription, lacks }) => `${subscriberText(subscription)}  the event lacks ${lacks}`,
      ),
      sectionOf('stack', 'Stack, innermost first', withoutTracer(stack.sites), 10, frameText),
      sectionOf(
        'causes',
        'Causes, nearest first',
        causesOf(publish),
        5,
        (cause) => `subscriber ${subscriberText(cause.subscription)} of ${list.heading(cause.publish)}`,
      ),
      sectionOf('effects', 'Effects, direct ones first', effectsOf(publish), 8, (effect) =>
        list.heading(effect),
      ),
    ],
  };
}
