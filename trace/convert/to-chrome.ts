import { measured } from '../analysis/publish-times.ts';
import { jsonLines } from '../file/write-trace.ts';
import type {
  DeliveryRecord,
  PublishRecord,
  SiteRecord,
  ThinnedRunRecord,
  TraceSource,
} from '../store/records.ts';
import { firstInstant } from '../store/thinned-runs.ts';
import { plural } from '../text/format.ts';
import { busName, eventName, fullPosition, viaTextOf } from '../text/labels.ts';
import { nestSlices } from './nest-slices.ts';

const CATEGORY = 'pubscope';
/** The one category whose async spans Chrome's Performance panel draws. */
const ASYNC_CATEGORY = 'blink.user_timing';
/** Chrome's parser leaves events at time 0 out of a trace's bounds. */
const LEAD_MS = 1;

/** Where a slice starts. */
interface Place {
  readonly pid: number;
  readonly tid: number;
  readonly ts: number;
}

const where = (site: SiteRecord | null): string | undefined =>
  site ? `${site.name} ${fullPosition(site)}` : undefined;

function publishArgs(publish: PublishRecord): object {
  const notCalled = publish.deliveries.filter((delivery) => !measured(delivery));
  return {
    from: where(publish.stack.site),
    bus: busName(publish.event) || undefined,
    cause: viaTextOf(publish),
    payload: publish.payload,
    payloadCopiedLate: publish.copiedLate || undefined,
    untracedMs: publish.untraced,
    underWay: publish.duration === undefined || undefined,
    notTimed:
      notCalled.length > 0
        ? notCalled.map(({ subscription, outcome }) => `${subscription.name}: ${outcome}`)
        : undefined,
  };
}

const deliveryArgs = ({ publish, subscription, outcome, selfTime, error }: DeliveryRecord): object => ({
  event: publish.event.name,
  subscribed: where(subscription.stack.site),
  outcome,
  selfTimeMs: selfTime,
  error: error && `${error.name}: ${error.message}`,
});

const runArgs = ({ event, count, calls }: ThinnedRunRecord): object => ({
  bus: busName(event) || undefined,
  thinned: count,
  calls: calls.map((each) => ({
    subscriber: each.subscription.name,
    count: each.count,
    selfTimeMs: each.selfTime,
  })),
});

/** Trace-event JSON, in parts, for Perfetto and Chrome's Performance panel. Each context is a process. */
export function toChrome(source: TraceSource): string[] {
  const origin = (firstInstant(source) ?? 0) - LEAD_MS;
  const byContext = new Map(source.contexts.map((context) => [context, [] as PublishRecord[]]));
  for (const publish of source.publishes) byContext.get(publish.bus.context)!.push(publish);
  const runsByContext = new Map(source.contexts.map((context) => [context, [] as ThinnedRunRecord[]]));
  for (const run of source.thinnedRuns) runsByContext.get(run.bus.context)!.push(run);
  const traceEvents: object[] = [];
  const places = new Map<PublishRecord | DeliveryRecord, Place>();
  let [pid, lastId] = [0, 0];

  for (const [context, publishes] of byContext) {
    const { label, url, timerResolution } = context;
    pid++;
    const add = (ph: string, cat: string, name: string, ts: number, rest: object): void =>
      void traceEvents.push({ ph, cat, name, pid, tid: pid, ts, ...rest });
    const span = (name: string, from: number, to: number, args: object = {}): void => {
      const id = `0x${(++lastId).toString(16)}`;
      add('b', ASYNC_CATEGORY, name, from, { id, args });
      add('e', ASYNC_CATEGORY, name, Math.max(to, from + 1), { id, args: {} });
    };
    add('M', '__metadata', 'process_name', 0, { args: { name: `${label} ${url}` } });
    add('M', '__metadata', 'thread_name', 0, { args: { name: label } });

    // Not slices, since the thread did other work between the publishes of a run.
    for (const run of runsByContext.get(context)!) {
      const name = `${eventName(run.event)} (${plural(run.count, 'thinned publish', 'thinned publishes')})`;
      span(
        name,
        Math.round((run.start - origin) * 1000),
        Math.round((run.end - origin) * 1000),
        runArgs(run),
      );
    }

    const slices = nestSlices(publishes, origin);
    for (const { publish, delivery, start } of slices)
      places.set(delivery ?? publish, { pid, tid: pid, ts: start });
    for (const { publish, delivery, parent, start, end } of slices) {
      const name = delivery ? delivery.subscription.name : eventName(publish.event);
      const tooShort = ((delivery ?? publish).duration ?? Infinity) < timerResolution / 2;
      const args = {
        ...(delivery ? deliveryArgs(delivery) : publishArgs(publish)),
        shorterThanMs: tooShort ? timerResolution : undefined,
      };
      add('X', CATEGORY, name, start, { dur: end - start, args });
      if (delivery?.settledAfter !== undefined)
        span(`${name} (promise)`, start, start + Math.round(delivery.settledAfter * 1000));
      if (!delivery || parent) continue;
      const from = places.get(publish)!.ts;
      span(`${name} (waiting)`, from, start);
      add('s', CATEGORY, 'delivery', from, { id: ++lastId });
      add('f', CATEGORY, 'delivery', start, { id: lastId, bp: 'e' });
    }
  }
  for (const publish of source.publishes) {
    const { cause, causeVia } = publish;
    // A delivery that is still running has no slice.
    const from = cause && causeVia && (places.get(cause) ?? places.get(cause.publish));
    if (!from) continue;
    lastId++;
    const flow = { cat: CATEGORY, name: causeVia, id: lastId };
    traceEvents.push({ ph: 's', ...flow, ...from }, { ph: 'f', ...flow, ...places.get(publish), bp: 'e' });
  }
  return jsonLines({
    displayTimeUnit: 'ms',
    otherData: { origin, dropped: source.dropped, thinned: source.thinned || undefined },
    traceEvents,
  });
}
