import type { DeliveryRecord, ErrorRecord, EventRecord } from '../../../store/records.ts';
import { formatCount } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import { failed } from '../../publish-times.ts';
import { subscriberKey } from '../channels.ts';
import { sitesOf } from '../problem.ts';
import { defineRule } from '../rule.ts';
import type { TraceIndex } from '../trace-index.ts';
import { forEachDelivery } from '../work.ts';
import { collectCyclingEvents } from './cycle.ts';

const MAX_QUOTE = 200;

export const subscriberError = defineRule({
  kind: 'subscriber-error',
  title: 'A subscriber threw or rejected',
  severity: 'error',
  remedy: 'Mend the line that threw, or catch the error inside the subscriber.',
  check(trace, { report }) {
    const cycling = new Set<EventRecord>();
    return [
      collectCyclingEvents(trace, cycling),
      forEachDelivery(trace.publishes, (delivery) => {
        if (!failed(delivery) || passesOn(delivery, trace)) return;
        const { publish, subscription, error, outcome } = delivery;
        if (cycling.has(publish.event) && /call stack|recursion/i.test(error?.message ?? '')) return;
        report(`${subscription.event.id} ${subscriberKey(subscription)} ${outcome} ${error?.name}`, {
          publish,
          subscription,
          describe: (count) => ({
            message: `${subscription.name} ${outcome}${count > 1 ? ` ${formatCount(count)} times` : ''} on ${eventName(publish.event)}${error ? `${count > 1 ? ', first' : ''} with ${quote(error)}` : '.'}`,
            sites: [
              ...sitesOf('thrown', error?.stack.site),
              ...sitesOf('subscribed', subscription.stack.site),
              ...sitesOf('published', publish.stack.site),
            ],
          }),
        });
      }),
    ];
  },
});

/** An error in a nested publish comes up through every subscriber above it. Only the innermost is at fault. */
function passesOn(delivery: DeliveryRecord, trace: TraceIndex): boolean {
  const same = ({ outcome, error, subscription }: DeliveryRecord): boolean =>
    outcome === 'threw' &&
    subscription.schedule === 'sync' &&
    error?.name === delivery.error?.name &&
    error?.message === delivery.error?.message;
  return !!delivery.publish.effects?.some(
    (effect) => (effect.cause === delivery || trace.mayHaveLostCause(effect)) && effect.deliveries.some(same),
  );
}

function quote({ name, message }: ErrorRecord): string {
  const text = (message ? `${name}: ${message}` : name).replace(/\s+/g, ' ');
  return text.length > MAX_QUOTE ? `${text.slice(0, MAX_QUOTE)}…` : text;
}
