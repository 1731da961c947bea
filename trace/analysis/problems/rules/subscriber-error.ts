import type { DeliveryRecord, ErrorRecord } from '../../../store/records.ts';
import { formatCount } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import { failed, hasError } from '../../publish-times.ts';
import { subscriberKey } from '../channels.ts';
import { condensing } from '../condense.ts';
import { sitesOf } from '../problem.ts';
import type { Scan } from '../rule.ts';

const MAX_QUOTE = 200;

const failuresIn = condensing((block) =>
  block
    .filter(hasError)
    .flatMap(({ deliveries }) => deliveries.filter((delivery) => failed(delivery) && !passesOn(delivery)))
    .map(({ publish, subscription, error, outcome }) => {
      const key = `${subscription.event.id} ${subscriberKey(subscription)} ${outcome} ${error?.name}`;
      const isOverflow = /call stack|recursion/i.test(error?.message ?? '');
      const likeness = `${publish.event.id} ${isOverflow} ${key}`;
      return { publish, subscription, error, outcome, key, isOverflow, likeness };
    }),
);

export function* subscriberError({ channels, findings, cycling }: Scan): Generator<void> {
  for (const block of channels.blocks) {
    yield;
    for (const failure of failuresIn(block, findings)) {
      const { publish, subscription, error, outcome, key, isOverflow } = failure;
      if (isOverflow && cycling.has(publish.event)) continue;
      findings.add('subscriber-error', key, {
        ...failure,
        describe: (count) => ({
          message: `${subscription.name} ${outcome}${count > 1 ? ` ${formatCount(count)} times` : ''} on ${eventName(publish.event)}${error ? `${count > 1 ? ', first' : ''} with ${quote(error)}` : '.'}`,
          sites: [
            ...sitesOf('thrown', error?.stack.site),
            ...sitesOf('subscribed', subscription.stack.site),
            ...sitesOf('published', publish.stack.site),
          ],
        }),
      });
    }
  }
}

/** An error in a nested publish comes up through every subscriber above it. Only the innermost is at fault. */
function passesOn(delivery: DeliveryRecord): boolean {
  const same = ({ outcome, error, subscription }: DeliveryRecord): boolean =>
    outcome === 'threw' &&
    subscription.schedule === 'sync' &&
    error?.name === delivery.error?.name &&
    error?.message === delivery.error?.message;
  return !!delivery.publish.effects?.some(
    ({ cause, deliveries }) => cause === delivery && deliveries.some(same),
  );
}

function quote({ name, message }: ErrorRecord): string {
  const text = (message ? `${name}: ${message}` : name).replace(/\s+/g, ' ');
  return text.length > MAX_QUOTE ? `${text.slice(0, MAX_QUOTE)}…` : text;
}
