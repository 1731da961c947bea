import type { Id, Trace } from '../format.ts';
import { shown } from './check-shape.ts';
import { TraceFileError } from './trace-file-error.ts';

function refuse(place: string, value: unknown, fault: string): never {
  throw new TraceFileError(`${place} is ${shown(value)}, ${fault}.`);
}

function idsOf(list: string, records: readonly { id: Id }[] = []): Set<Id> {
  const ids = new Set<Id>();
  records.forEach(({ id }, at) =>
    ids.has(id) ? refuse(`${list}[${at}].id`, id, 'which an earlier one has too') : ids.add(id),
  );
  return ids;
}

/** @throws TraceFileError for an id that is not unique, a reference to nothing, or a loop of causes. */
export function checkReferences(trace: Trace): void {
  const contexts = idsOf('contexts', trace.contexts);
  const buses = idsOf('buses', trace.buses);
  const subscriptions = idsOf('subscriptions', trace.subscriptions);
  const interactions = idsOf('interactions', trace.interactions);
  idsOf('publishes', trace.publishes);
  const isBeyond = (index: number): boolean => index >= trace.sites.length;

  /** The place is spelt out only for a fault, since there are many records. */
  function check(
    list: string,
    at: number,
    record: { context?: Id; bus?: Id; site?: number | null; stack?: number[] },
  ): void {
    const { context, bus, site, stack } = record;
    if (context !== undefined && !contexts.has(context))
      refuse(`${list}[${at}].context`, context, 'but no context has that id');
    if (bus !== undefined && !buses.has(bus)) refuse(`${list}[${at}].bus`, bus, 'but no bus has that id');
    if (site != null && isBeyond(site)) refuse(`${list}[${at}].site`, site, 'but there is no such site');
    if (stack?.some(isBeyond)) refuse(`${list}[${at}].stack`, stack, 'but one of those sites does not exist');
  }

  trace.buses?.forEach(({ context, site = null }, at) => check('buses', at, { context, site }));
  trace.subscriptions.forEach(({ unsubscribeSite, unsubscribeStack }, at) => {
    if (unsubscribeSite !== undefined && isBeyond(unsubscribeSite))
      refuse(`subscriptions[${at}].unsubscribeSite`, unsubscribeSite, 'but there is no such site');
    if (unsubscribeStack?.some(isBeyond))
      refuse(
        `subscriptions[${at}].unsubscribeStack`,
        unsubscribeStack,
        'but one of those sites does not exist',
      );
  });
  trace.failedUnsubscribes?.forEach(({ bus, site, stack, lookAlike }, at) => {
    check('failedUnsubscribes', at, { bus, site, stack });
    if (lookAlike && !subscriptions.has(lookAlike.subscription))
      refuse(
        `failedUnsubscribes[${at}].lookAlike.subscription`,
        lookAlike.subscription,
        'but no subscription has that id',
      );
  });
  trace.interactions?.forEach(({ context }, at) => check('interactions', at, { context }));
  trace.subscriptions.forEach(({ bus, site, stack = [] }, at) => {
    check('subscriptions', at, { site, stack, ...(bus !== undefined && { bus }) });
    if (contexts.size === 0) refuse('contexts', [], 'but the trace has subscriptions');
  });
  const causes = new Map<Id, number | undefined>();
  for (const { cause } of trace.publishes) if (cause !== null) causes.set(cause, undefined);
  trace.publishes.forEach((publish, at) => {
    check('publishes', at, publish);
    publish.unreached?.forEach(({ subscription }, index) => {
      if (!subscriptions.has(subscription))
        refuse(
          `publishes[${at}].unreached[${index}].subscription`,
          subscription,
          'but no subscription has that id',
        );
    });
    if (publish.interaction !== undefined && !interactions.has(publish.interaction))
      refuse(`publishes[${at}].interaction`, publish.interaction, 'but no interaction has that id');
    if (publish.causeVia !== undefined && publish.cause === null && !publish.causeMissing)
      refuse(`publishes[${at}].causeVia`, publish.causeVia, 'but the publish has no cause');
    publish.deliveries.forEach(({ id, subscription, error }, index) => {
      const isCause = causes.size > 0 && causes.has(id);
      if (!subscriptions.has(subscription))
        refuse(
          `publishes[${at}].deliveries[${index}].subscription`,
          subscription,
          'but no subscription has that id',
        );
      if (error?.stack.some(isBeyond))
        refuse(
          `publishes[${at}].deliveries[${index}].error.stack`,
          error.stack,
          'but one of those sites does not exist',
        );
      if (isCause && causes.get(id) !== undefined)
        refuse(`publishes[${at}].deliveries[${index}].id`, id, 'which an earlier one has too');
      if (isCause) causes.set(id, at);
    });
  });
  checkCauses(trace, causes);
  trace.thinnedRuns?.forEach(({ context, bus }, at) => check('thinnedRuns', at, { context, bus }));
  checkThinned(trace, subscriptions);
}

function checkThinned({ thinned, thinnedRuns = [] }: Trace, subscriptions: ReadonlySet<Id>): void {
  let total = 0;
  thinnedRuns.forEach(({ start, end, count, unheard = 0, calls }, at) => {
    if (end < start) refuse(`thinnedRuns[${at}].end`, end, 'which is before its start');
    if (unheard > count) refuse(`thinnedRuns[${at}].unheard`, unheard, 'which is more than its count');
    calls.forEach(({ subscription }, index) => {
      if (subscriptions.has(subscription)) return;
      refuse(
        `thinnedRuns[${at}].calls[${index}].subscription`,
        subscription,
        'but no subscription has that id',
      );
    });
    total += count;
  });
  if (total > (thinned ?? 0)) refuse('thinned', thinned, `but thinnedRuns counts ${total}`);
}

/** `causes` gives the index of the publish that has each delivery. */
function checkCauses({ publishes }: Trace, causes: ReadonlyMap<Id, number | undefined>): void {
  const reachedFrom = new Int32Array(publishes.length).fill(-1);
  for (let first = 0; first < publishes.length; first++) {
    for (let at = first; reachedFrom[at]! < 0;) {
      reachedFrom[at] = first;
      const { cause } = publishes[at]!;
      if (cause === null) break;
      const parent =
        causes.get(cause) ?? refuse(`publishes[${at}].cause`, cause, 'but no delivery has that id');
      if (reachedFrom[parent] === first)
        refuse(`publishes[${at}].cause`, cause, 'which closes a loop: the publish would be its own cause');
      at = parent;
    }
  }
}
