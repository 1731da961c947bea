import { once } from 'node:events';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { json } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';

// Newer versions of otlp-transformer no longer hold the code generated from the .proto files.
const { ExportTraceServiceRequest } = createRequire(import.meta.url)(
  'otlp-schema/build/src/generated/root.js',
).opentelemetry.proto.collector.trace.v1;

const ID_LENGTHS = { traceId: 32, spanId: 16, parentSpanId: 16 };

/** OTLP/JSON as protobuf's own JSON, which has base64 for ids, and no empty lists. */
function asProtobufJson(key, value) {
  if (Object.hasOwn(ID_LENGTHS, key)) {
    expect(value).toMatch(new RegExp(`^(?!0+$)[0-9a-f]{${ID_LENGTHS[key]}}$`));
    return Buffer.from(value, 'hex').toString('base64');
  }
  if (key === 'intValue') return String(value);
  return Array.isArray(value) && value.length === 0 ? undefined : value;
}

const valuesOf = (attributes) =>
  Object.fromEntries(
    attributes.map(({ key, value }) => [
      key,
      'intValue' in value ? Number(value.intValue) : Object.values(value)[0],
    ]),
  );

/** The spans of a request. It has to come back from protobuf unchanged, which no unknown or mistyped field does. */
export function checkedSpans(request) {
  const given = JSON.parse(JSON.stringify(request), asProtobufJson);
  const bytes = ExportTraceServiceRequest.encode(ExportTraceServiceRequest.fromObject(given)).finish();
  const decoded = ExportTraceServiceRequest.decode(bytes);
  expect(ExportTraceServiceRequest.verify(decoded)).toBeNull();
  expect(ExportTraceServiceRequest.toObject(decoded, { longs: String, bytes: String })).toEqual(given);
  return request.resourceSpans.flatMap(({ resource, scopeSpans }) =>
    scopeSpans
      .flatMap(({ spans }) => spans)
      .map((span) => ({
        ...span,
        resource: valuesOf(resource.attributes),
        attributes: valuesOf(span.attributes),
        events: (span.events ?? []).map(({ name, attributes }) => ({ name, ...valuesOf(attributes) })),
      })),
  );
}

/** An OTLP/HTTP receiver on loopback, which lasts for one test. */
export async function startReceiver() {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push(await json(request));
    response.setHeader('content-type', 'application/json').end('{}');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return {
    url: `http://127.0.0.1:${server.address().port}/v1/traces`,
    spans: () => requests.flatMap(checkedSpans),
  };
}

/** Each span as the names from its root down to it, sorted. */
export function lineages(spans) {
  const byId = new Map(spans.map((span) => [span.spanId, span]));
  const lineage = ({ name, parentSpanId }) =>
    parentSpanId ? `${lineage(byId.get(parentSpanId))} > ${name}` : name;
  return spans.map(lineage).sort();
}
