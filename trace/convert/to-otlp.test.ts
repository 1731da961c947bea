import { expect, test } from 'vitest';
import { TraceBuilder } from '../testing/build-trace.ts';
import { toOtlp } from './to-otlp.ts';

const textOf = (builder) => [...toOtlp(builder.store())].join('');
const spansByResource = (builder) =>
  JSON.parse(textOf(builder)).resourceSpans.map(({ scopeSpans }) => scopeSpans[0].spans);

function oneDelivery(at) {
  const builder = new TraceBuilder();
  const to = builder.subscribe('Saved', 'View.render');
  builder.publish('Saved', { at, deliveries: [{ to, wait: 0.001, duration: 0.25, settledAfter: 12.007 }] });
  return builder;
}

test('times are exact nanoseconds, and a delivery lasts until its promise settles', () => {
  const [[publish, delivery]] = spansByResource(oneDelivery(1.123));
  expect([publish, delivery].map((span) => [span.startTimeUnixNano, span.endTimeUnixNano])).toEqual([
    ['1800000000001123000', '1800000000001373000'],
    ['1800000000001124000', '1800000000013131000'],
  ]);
});

test('one trace always gets the same ids, and another gets others', () => {
  expect(textOf(oneDelivery(1))).toBe(textOf(oneDelivery(1)));
  const [[[one]], [[other]]] = [oneDelivery(1), oneDelivery(2)].map(spansByResource);
  expect(one.traceId).not.toBe(other.traceId);
  expect(one.spanId).not.toBe(other.spanId);
});

test('a cause in another context is the parent, and a publish with none starts a trace', () => {
  const builder = oneDelivery(1);
  builder.trace.contexts.push({
    id: 'c2',
    kind: 'worker',
    url: 'http://localhost/w.js',
    timerResolution: 0.1,
  });
  builder.publish('Received', { at: 5, context: 'c2', cause: 'p1.1', causeVia: 'message' });
  builder.publish('Apart', { at: 6, context: 'c2' });
  const [[, delivery], [received, apart]] = spansByResource(builder);
  expect(received).toMatchObject({ traceId: delivery.traceId, parentSpanId: delivery.spanId });
  expect(received.attributes).toContainEqual({
    key: 'pubscope.cause.via',
    value: { stringValue: 'message' },
  });
  expect(apart.parentSpanId).toBeUndefined();
  expect(apart.traceId).not.toBe(delivery.traceId);
});

test('a trace with no publishes is a request with no spans', () => {
  expect(spansByResource(new TraceBuilder())).toEqual([[]]);
});
