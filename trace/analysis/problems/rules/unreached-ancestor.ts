import type { Lack } from '../../../format.ts';
import { eventName } from '../../../text/labels.ts';
import { publishOwner } from '../../app-traffic/ownership.ts';
import { chosenByApp, subscriberKey } from '../channels.ts';
import { bothSides } from '../problem.ts';
import { defineRule } from '../rule.ts';
import { forEach } from '../work.ts';

const WORDING: Record<Lack, { readonly fault: string; readonly options: string }> = {
  bubbles: { fault: 'does not bubble', options: 'bubbles: true' },
  composed: { fault: 'is not composed', options: 'composed: true' },
  both: { fault: 'does not bubble and is not composed', options: 'bubbles: true, composed: true' },
};

/** A DOM event that is awaited on an ancestor, and lacks what it takes to get there. */
export const unreachedAncestor = defineRule({
  kind: 'no-subscriber',
  title: 'A DOM event does not reach the ancestor that waits for it',
  severity: 'warning',
  remedy: 'Let the event bubble, or listen on the element that dispatches it.',
  check(trace, { report, explain }) {
    return forEach(trace.publishes, (publish) => {
      if (!publish.unreached || publishOwner(publish) !== 'app') return;
      for (const { subscription, lacks } of publish.unreached) {
        const subscriber = subscriberKey(subscription);
        // Nested widgets use the same names, and a component may handle an inner event and dispatch its own.
        const waitsForAnother =
          trace.channelOf(subscription).publishes.length > 0 ||
          publish.deliveries.some((each) => subscriberKey(each.subscription) === subscriber) ||
          (publish.deliveries.length > 0 && trace.wasCalled(subscription));
        if (!chosenByApp(subscription) || waitsForAnother) continue;
        explain(trace.channelOf(publish));
        report(`unreached ${publish.event.name} ${publish.stack.site?.id} ${subscriber}`, {
          publish,
          subscription,
          describe: () => ({
            message: `${eventName(publish.event)} ${WORDING[lacks].fault}, so it did not reach ${subscription.name}, which waits for it on an ancestor.`,
            remedy: `Create the event with { ${WORDING[lacks].options} }, or listen on the element that dispatches it.`,
            sites: bothSides(publish, subscription),
          }),
        });
      }
    });
  },
});
