import { failed } from '../analysis/publish-times.ts';
import {
  type Attributes,
  codeAttributes,
  deliveryAttributes,
  exceptionAttributes,
  messagingAttributes,
  publishAttributes,
  SCOPE_NAME,
  spanName,
} from '../otel/conventions.ts';
import { instant, keyValues, nanoseconds, wellFormed } from '../otel/otlp-values.ts';
import { SpanIds } from '../otel/span-ids.ts';
import type { ContextRecord, DeliveryRecord, PublishRecord, TraceSource } from '../store/records.ts';
import { printableJson } from '../text/printable.ts';

const KIND_PRODUCER = 4;
const KIND_CONSUMER = 5;
const STATUS_ERROR = 2;
/** Sampled, and known to have a parent that is not remote, or one that is. */
const FLAGS_LOCAL = 0x101;
const FLAGS_REMOTE = 0x301;

/** The JSON of `value`, with nothing in it that a terminal would act on. */
const json = (value: object): string => printableJson(JSON.stringify(value));

function publishSpan(publish: PublishRecord, ids: SpanIds, payloads: boolean): object {
  const { event, cause, causeVia, duration } = publish;
  const start = nanoseconds(publish.time);
  return {
    traceId: ids.traceId(publish),
    spanId: ids.spanId(publish),
    parentSpanId: cause ? ids.spanId(cause) : undefined,
    flags: cause && causeVia === 'message' ? FLAGS_REMOTE : FLAGS_LOCAL,
    name: wellFormed(spanName('send', event.name)),
    kind: KIND_PRODUCER,
    startTimeUnixNano: instant(start),
    endTimeUnixNano: instant(start + nanoseconds(duration ?? 0)),
    attributes: keyValues({
      ...messagingAttributes('send', event.name, event.busType.name),
      ...codeAttributes(publish.stack.site),
      ...publishAttributes({
        payload: payloads ? publish.payload : undefined,
        droppedDeliveries: publish.droppedDeliveries,
      }),
      'pubscope.payload_copied_late': (payloads && publish.copiedLate) || undefined,
      'pubscope.cause.via': causeVia,
      'pubscope.cause.missing': publish.causeMissing || undefined,
      'pubscope.outcome': duration === undefined ? 'pending' : undefined,
    }),
  };
}

function deliverySpan(delivery: DeliveryRecord, ids: SpanIds): object {
  const { publish, subscription, outcome, error } = delivery;
  const { event } = publish;
  const start = nanoseconds(publish.time) + nanoseconds(delivery.wait);
  const end = instant(start + nanoseconds(Math.max(delivery.duration, delivery.settledAfter ?? 0)));
  const errorName = failed(delivery) ? (error?.name ?? '_OTHER') : undefined;
  const exception = error && exceptionAttributes(error.name, error.message, error.stack.sites);
  return {
    traceId: ids.traceId(publish),
    spanId: ids.spanId(delivery),
    parentSpanId: ids.spanId(publish),
    flags: FLAGS_LOCAL,
    name: wellFormed(spanName('process', event.name)),
    kind: KIND_CONSUMER,
    startTimeUnixNano: instant(start),
    endTimeUnixNano: end,
    attributes: keyValues({
      ...messagingAttributes('process', event.name, event.busType.name),
      ...codeAttributes(subscription.stack.site),
      ...deliveryAttributes(subscription.name, outcome, errorName),
    }),
    events: exception && [{ timeUnixNano: end, name: 'exception', attributes: keyValues(exception) }],
    status: failed(delivery)
      ? { code: STATUS_ERROR, message: error && wellFormed(error.message) }
      : undefined,
  };
}

/** A trace counts its lost publishes as a whole, so each resource carries the same counts. */
const resourceAttributes = (context: ContextRecord, source: TraceSource): Attributes => ({
  'service.name': context.label,
  'user_agent.original': context.userAgent,
  'pubscope.context.kind': context.kind,
  'pubscope.context.url': context.url,
  'pubscope.context.note': context.note,
  'pubscope.trace.dropped': source.dropped || undefined,
  'pubscope.trace.thinned': source.thinned || undefined,
  'pubscope.trace.unrecorded': source.unrecorded || undefined,
});

/** One OTLP/JSON export request, a span at a time, with a resource for each context. */
export function* toOtlp(source: TraceSource, { payloads = false } = {}): Generator<string> {
  const ids = new SpanIds(source);
  const byContext = new Map(source.contexts.map((context) => [context, [] as PublishRecord[]]));
  for (const publish of source.publishes) byContext.get(publish.bus.context)!.push(publish);

  yield '{"resourceSpans":[';
  for (const [index, [context, publishes]] of [...byContext].entries()) {
    const resource = json({ attributes: keyValues(resourceAttributes(context, source)) });
    const scope = json({
      name: SCOPE_NAME,
      version: context.libraryVersion && wellFormed(context.libraryVersion),
    });
    yield `${index > 0 ? ',' : ''}\n{"resource":${resource},"scopeSpans":[{"scope":${scope},"spans":[`;
    for (const publish of publishes) {
      yield `${publish === publishes[0] ? '' : ','}\n${json(publishSpan(publish, ids, payloads))}`;
      for (const delivery of publish.deliveries) yield `,\n${json(deliverySpan(delivery, ids))}`;
    }
    yield '\n]}]}';
  }
  yield '\n]}\n';
}
