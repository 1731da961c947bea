import * as v from 'valibot';
import { CONTEXT } from '../schema/trace-schema.ts';
import { BatchError } from './batch-error.ts';
import { isCount, isText, isTime, milliseconds } from './cells.ts';
import { type DecodedTables, decodeTables } from './decode-rows.ts';
import { type Batch, MAX_BATCH_LENGTH, PROTOCOL, SNAPSHOT_SEQ } from './protocol.ts';

export { BatchError };

/** Far below the depth at which writing a file or drawing a tree would overflow the stack. */
const MAX_DEPTH = 500;
/** Keeps the sum of all sources' drops a whole number. */
const MAX_TOTAL = 1e12;

const counter = v.custom<number>(isCount);
const text = v.custom<string>(isText);

/** All of a batch but its tables. */
const headerSchema = v.object({
  source: v.pipe(v.string(), v.maxLength(100)),
  seq: counter,
  start: v.optional(counter),
  line: v.optional(v.pipe(v.string(), v.maxLength(100))),
  context: v.object({
    id: v.pipe(v.string(), v.maxLength(100)),
    kind: v.picklist(['page', 'frame', 'worker', 'node']),
    name: v.optional(text),
    url: text,
    timerResolution: v.pipe(v.number(), v.minValue(0), v.maxValue(1000)),
    enabled: v.boolean(),
    thin: v.optional(v.boolean(), false),
    userAgent: v.optional(text),
    libraryVersion: v.optional(text),
    note: v.optional(text),
    recordingFailed: v.optional(v.boolean()),
    advice: v.optional(v.pipe(v.array(text), v.maxLength(20))),
    redaction: v.optional(
      v.record(v.string(), v.union([v.boolean(), v.number(), v.pipe(v.array(text), v.maxLength(10_000))])),
    ),
  }),
  origin: v.pipe(v.number(), v.minValue(0), v.maxValue(1e14)),
  now: v.custom<number>(isTime),
  total: v.pipe(counter, v.maxValue(MAX_TOTAL)),
  cleared: counter,
  overhead: v.optional(v.custom<number>(isTime)),
});

type Header = Omit<Batch, 'protocol' | keyof DecodedTables>;

/** A batch as records, whose references all hold. */
export interface CheckedBatch extends Omit<Header, 'origin' | 'now' | 'overhead'>, DecodedTables {
  /** The milliseconds that tracing has taken so far. An older library does not say. */
  readonly overhead: number | undefined;
  /** Milliseconds since the Unix epoch. */
  readonly sentAt: number;
  /** The same moment by the source's own clock, which is never set back. */
  readonly clock: number;
}

/** The page is not trusted. Everything is checked here, so that a refused batch changes nothing. */
export function parseBatch(message: unknown): CheckedBatch {
  const json = parseJson(message);
  checkProtocol(json);
  const { origin, now, overhead, ...header } = readHeader(json);
  const batch = {
    ...header,
    sentAt: origin + milliseconds(now),
    clock: now,
    overhead: overhead === undefined ? undefined : milliseconds(overhead),
    ...decodeTables(json, origin),
  };
  checkPublishes(batch);
  checkRuns(batch);
  return batch;
}

function parseJson(message: unknown): unknown {
  if (typeof message !== 'string') throw new BatchError('it is not text');
  if (message.length > MAX_BATCH_LENGTH) {
    throw new BatchError(`it is longer than ${MAX_BATCH_LENGTH.toLocaleString('en-US')} characters`);
  }
  try {
    return JSON.parse(message);
  } catch {
    throw new BatchError('it is not valid JSON');
  }
}

function checkProtocol(json: unknown): asserts json is Record<string, unknown> {
  const protocol = (json as { protocol?: unknown } | null)?.protocol;
  if (typeof protocol !== 'number') throw new BatchError('it names no protocol version');
  if (protocol !== PROTOCOL) {
    const older = protocol > PROTOCOL ? 'the Pubscope extension' : "the app's pubscope package";
    throw new BatchError(`it uses protocol ${protocol} and this panel reads ${PROTOCOL}. Update ${older}`);
  }
}

function readHeader(json: Record<string, unknown>): Header {
  const result = v.safeParse(headerSchema, json, { abortEarly: true });
  if (!result.success) throw new BatchError(`its "${String(result.issues[0].path?.[0].key)}" is malformed`);
  const extras = CONTEXT.readExtras(json.context);
  if (!extras) throw new BatchError('its "context" is malformed');
  Object.assign(result.output.context, extras);
  return result.output as Header;
}

function checkPublishes({ publishes, total }: CheckedBatch): void {
  for (const { id, payload } of publishes) {
    if (id < 1 || id > total) throw new BatchError('it holds a publish that it does not count');
    if (isDeeperThan(MAX_DEPTH, payload)) throw new BatchError('a payload is nested too deeply');
  }
}

function checkRuns({ thinned, total, seq }: CheckedBatch): void {
  // A snapshot may come any number of times, and its runs would be counted each time.
  const room = seq === SNAPSHOT_SEQ ? 0 : total;
  const publishes = thinned.reduce((sum, { count }) => sum + count, 0);
  if (publishes > room) throw new BatchError('it thins more publishes than it counts');
}

function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (levels === 0) return true;
  for (const member of Array.isArray(value) ? value : Object.values(value)) {
    if (isDeeperThan(levels - 1, member)) return true;
  }
  return false;
}
