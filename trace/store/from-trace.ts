import type { Id, Publish, Subscription, ThinnedRun, Trace } from '../format.ts';
import * as schema from '../schema/trace-schema.ts';
import { durationOf, phaseOf, samplePublishes } from './implied-fields.ts';
import { newDelivery, newPublish } from './new-records.ts';
import type {
  BusRecord,
  DeliveryRecord,
  FailedUnsubscribeRecord,
  InteractionRecord,
  PublishRecord,
  StackRecord,
  SubscriptionRecord,
  ThinnedCallsRecord,
  ThinnedRunRecord,
} from './records.ts';
import { runToEnd } from './run-to-end.ts';
import { toContext, toSite } from './to-trace.ts';
import { TraceStore } from './trace-store.ts';

const STEP = 5000;
const ANONYMOUS = '(anonymous)';

/** Loads a trace whose references hold. */
export function fromTrace(trace: Trace): TraceStore {
  return runToEnd(loadTrace(trace));
}

/** The same in steps, each of which yields the share done. Fields that the format does not have are left behind. */
export function* loadTrace(trace: Trace): Generator<number, TraceStore> {
  const store = new TraceStore({ capacity: Infinity });
  const contexts = new Map(
    trace.contexts.map((context) => [
      context.id,
      store.addContext({ ...toContext(context, context.id), enabled: true }),
    ]),
  );
  const sites = trace.sites.map((site) =>
    store.sites.resolved(toSite({ ...site, name: site.name || ANONYMOUS }, true)),
  );
  const stacks = new Map<string, StackRecord>();
  const stackOf = (frames: readonly number[], site: number | null): StackRecord => {
    const key = `${site} ${frames.join()}`;
    if (!stacks.has(key)) {
      stacks.set(
        key,
        store.sites.stack(
          frames.map((index) => sites[index]!),
          site === null ? null : sites[site]!,
        ),
      );
    }
    return stacks.get(key)!;
  };

  const buses = new Map<Id, BusRecord>();
  for (const fields of trace.buses ?? []) {
    const { id, context, kind, name, site } = fields;
    const type = store.events.busType(kind, name, site === undefined ? null : sites[site]!, 0);
    buses.set(id, schema.BUS.load(fields, store.addBus(contexts.get(context)!, type)));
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

  function endingOf({
    endedBy,
    unsubscribeSite,
    unsubscribeStack,
  }: Subscription): SubscriptionRecord['ending'] {
    if (endedBy === undefined && unsubscribeSite === undefined) return undefined;
    const frames = unsubscribeStack ?? (unsubscribeSite === undefined ? [] : [unsubscribeSite]);
    return { by: endedBy ?? 'listener', stack: stackOf(frames, unsubscribeSite ?? null) };
  }

  const subscriptions = new Map<Id, SubscriptionRecord>();
  const sampleOf = samplePublishes(trace);
  for (const fields of trace.subscriptions) {
    const sample = sampleOf(fields);
    const bus = busOf(sample?.event === fields.event ? sample : fields, sample?.context);
    const subscription = schema.SUBSCRIPTION.load<SubscriptionRecord>(fields, {
      id: store.nextId(),
      event: store.events.event(bus.type, fields.event),
      bus,
      stack: stackOf(fields.stack ?? (fields.site === null ? [] : [fields.site]), fields.site),
      name: fields.name || ANONYMOUS,
      ending: endingOf(fields),
    });
    subscription.wildcard = fields.wildcard ?? (!!sample && sample.event !== fields.event);
    subscriptions.set(fields.id, subscription);
  }

  for (const fields of trace.failedUnsubscribes ?? []) {
    const { event, site, stack, lookAlike } = fields;
    const bus = buses.get(fields.bus)!;
    const failure = schema.FAILED_UNSUBSCRIBE.load<FailedUnsubscribeRecord>(fields, {
      event: store.events.event(bus.type, event),
      bus,
      stack: stackOf(stack, site),
      lookAlike: lookAlike && {
        subscription: subscriptions.get(lookAlike.subscription)!,
        likeness: lookAlike.likeness,
      },
    });
    store.addFailedUnsubscribe(failure);
  }

  const interactions = new Map<Id, InteractionRecord>();
  for (const fields of trace.interactions ?? []) {
    const links = { id: store.nextId(), context: contexts.get(fields.context)! };
    interactions.set(fields.id, schema.INTERACTION.load<InteractionRecord>(fields, links));
  }

  const causeIds = new Set(trace.publishes.map(({ cause }) => cause));
  const causes = new Map<Id, DeliveryRecord>();
  /** Publishes that stand before their cause in the file, by that cause. */
  const early = new Map<Id, Publish[]>();
  const ready: Publish[] = [];
  let deliveries = 0;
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
      fields.cause === null ? null : causes.get(fields.cause)!,
      fields.causeVia,
    );
    schema.PUBLISH.load(fields, publish);
    if (fields.interaction !== undefined) publish.interaction = interactions.get(fields.interaction);
    publish.duration = durationOf(fields);
    publish.unreached = fields.unreached?.map(({ subscription, lacks }) => ({
      subscription: subscriptions.get(subscription)!,
      lacks,
    }));
    publish.deliveries = fields.deliveries.map((times) => {
      const { id, subscription, error } = times;
      const delivery = newDelivery(publish, subscriptions.get(subscription)!);
      schema.DELIVERY.load(times, delivery);
      delivery.phase = phaseOf(times);
      delivery.error = error && {
        name: error.name,
        message: error.message,
        stack: store.sites.stack(error.stack.map((index) => sites[index]!)),
      };
      if (causeIds.size > 1 && causeIds.has(id)) {
        causes.set(id, delivery);
        for (const effect of early.get(id) ?? []) ready.push(effect);
      }
      deliveries++;
      return delivery;
    });
    return publish;
  };

  const readRun = (fields: ThinnedRun): ThinnedRunRecord => {
    const bus = buses.get(fields.bus)!;
    const calls = fields.calls.map((each) =>
      schema.THINNED_CALLS.load<ThinnedCallsRecord>(each, {
        subscription: subscriptions.get(each.subscription)!,
      }),
    );
    const event = store.events.event(bus.type, fields.event);
    return schema.THINNED_RUN.load<ThinnedRunRecord>(fields, { event, bus, calls });
  };

  const added: PublishRecord[] = [];
  for (const [at, fields] of trace.publishes.entries()) {
    const { cause } = fields;
    if (cause === null || causes.has(cause)) ready.push(fields);
    else if (early.has(cause)) early.get(cause)!.push(fields);
    else early.set(cause, [fields]);
    for (const each of ready) added.push(readPublish(each));
    ready.length = 0;
    if (at % STEP === STEP - 1) yield at / trace.publishes.length;
  }
  store.note = trace.note;
  store.dropped = trace.dropped;
  store.unrecorded = trace.unrecorded ?? 0;
  store.commit({
    added,
    updated: [],
    subscriptions: [...subscriptions.values()],
    deliveries,
    runs: (trace.thinnedRuns ?? []).map(readRun),
  });
  store.thinned = trace.thinned ?? 0;
  return store;
}
