import { BatchError } from './batch-error.ts';
import type { DecodedTables } from './decoded-records.ts';

/** Refuses a batch that mentions another record without defining it. */
export function checkReferences(tables: DecodedTables): void {
  const checkFrame = referenceCheck(tables.frames, 'frame');
  const checkStack = referenceCheck(tables.stacks, 'stack');
  const checkBus = referenceCheck(tables.buses, 'bus');
  const checkSubscription = referenceCheck(tables.subscriptions, 'subscription');
  for (const { frameIds } of tables.stacks) frameIds.forEach(checkFrame);
  for (const { classStackId } of tables.buses) checkStack(classStackId);
  for (const { busId, stackId } of [...tables.subscriptions, ...tables.publishes]) {
    checkBus(busId);
    checkStack(stackId);
  }
  const checkInteraction = referenceCheck(tables.interactions, 'user interaction');
  for (const { interactionId } of [...tables.publishes, ...tables.messages]) checkInteraction(interactionId);
  for (const { unreached } of tables.publishes)
    unreached?.forEach(({ subscriptionId }) => checkSubscription(subscriptionId));
  for (const { ending } of tables.subscriptions) checkStack(ending?.stackId);
  for (const { busId, stackId, lookAlike } of tables.failedUnsubscribes) {
    checkBus(busId);
    checkStack(stackId);
    checkSubscription(lookAlike?.subscriptionId);
  }
  for (const { subscriptionId, error } of tables.deliveries) {
    checkSubscription(subscriptionId);
    checkStack(error?.stackId);
  }
  for (const { busId, calls } of tables.thinned) {
    checkBus(busId);
    for (const { subscriptionId } of calls) checkSubscription(subscriptionId);
  }
}

function referenceCheck(defined: readonly { id: number }[], what: string): (id: number | undefined) => void {
  const ids = new Set(defined.map(({ id }) => id));
  return (id) => {
    if (id !== undefined && !ids.has(id))
      throw new BatchError(`it refers to a ${what} that it does not define`);
  };
}
