import type { Id, Publish, Trace } from '../format.ts';
import { newDelivery, newPublish } from './new-records.ts';
import type { BusRecord, DeliveryRecord, PublishRecord, StackRecord, SubscriptionRecord } from './records.ts';
import { TraceStore } from './trace-store.ts';

/** Loads a trace whose references hold, and whose causes come before their effects. */
export function fromTrace(trace: Trace): TraceStore {
  const store = new TraceStore({ capacity: Infinity });
  const contexts = new Map(
    trace.contexts.map(({ id, ...fields }) => [id, store.addContext({ ...fields, enabled: true })]),
  );
  const sites = trace.sites.map((site) => store.sites.resolved(site));
  const stackOf = (frames: readonly number[], site: number | null): StackRecord =>
    store.sites.stack(
      frames.map((index) => sites[index]!),
      site === null ? null : sites[site]!,
    );

  const buses = new Map<Id, BusRecord>();
  for (const { id, context, kind, name, site } of trace.buses ?? []) {
    const type = store.events.busType(kind, name, site === undefined ? null : sites[site]!, 0);
    buses.set(id, store.addBus(contexts.get(context)!, type));
  }
  // `bus` is optional. Without it, each event stands alone in its context.
  const implied = new Map<string, BusRecord>();
  const busOf = (record: { bus?: Id; event: string }, contextId: Id | undefined): BusRecord => {
    if (record.bus !== undefined) return buses.get(record.bus)!;
    const context = contexts.get(contextId!) ?? store.contexts[0]!;
    const key = `${context.id} ${record.event}`;
    if (!implied.has(key)) {
      implied.set(key, store.addBus(context, store.events.busType('event', record.event, null, 0)));
    }
    return implied.get(key)!;
  };

  const subscriptions = new Map<Id, SubscriptionRecord>();
  for (const fields of trace.subscriptions) {
    const bus = busOf(fields, undefined);
    subscriptions.set(fields.id, {
      id: store.nextId(),
      event: store.events.event(bus.type, fields.event),
      bus,
      stack: stackOf(fields.stack ?? (fields.site === null ? [] : [fields.site]), fields.site),
      name: fields.name,
      named: fields.named ?? false,
      subscribedAt: fields.subscribedAt,
      unsubscribedAt: fields.unsubscribedAt,
      schedule: fields.schedule ?? 'sync',
      handler: fields.handler ?? 0,
      wildcard: fields.wildcard ?? false,
      adopted: fields.adopted ?? false,
    });
  }

  const deliveries = new Map<Id, DeliveryRecord>();
  const readPublish = (fields: Publish): PublishRecord => {
    const bus = busOf(fields, fields.context);
    const publish = newPublish(
      {
        id: store.nextId(),
        event: store.events.event(bus.type, fields.event),
        bus,
        time: fields.time,
        stack: stackOf(fields.stack, fields.site),
        payload: JSON.stringify(fields.payload),
      },
      fields.cause === null ? null : deliveries.get(fields.cause)!,
    );
    publish.causeMissing = fields.causeMissing ?? false;
    publish.duration = fields.duration;
    publish.untraced = fields.untraced;
    publish.droppedDeliveries = fields.droppedDeliveries ?? 0;
    publish.deliveries = fields.deliveries.map(({ id, subscription, error, ...times }) => {
      const delivery = newDelivery(publish, subscriptions.get(subscription)!);
      delivery.wait = times.wait;
      delivery.duration = times.duration;
      delivery.selfTime = times.selfTime;
      delivery.settledAfter = times.settledAfter;
      delivery.outcome = times.outcome;
      delivery.phase = times.phase;
      delivery.error = error && {
        ...error,
        stack: store.sites.stack(error.stack.map((index) => sites[index]!)),
      };
      deliveries.set(id, delivery);
      return delivery;
    });
    return publish;
  };

  const added = trace.publishes.map(readPublish);
  store.dropped = trace.dropped;
  store.unrecorded = trace.unrecorded ?? 0;
  store.commit({
    added,
    updated: [],
    subscriptions: [...subscriptions.values()],
    deliveries: deliveries.size,
  });
  return store;
}
