import * as v from 'valibot';
import { type Batch, MAX_BATCH_LENGTH, PROTOCOL, STATES } from './protocol.ts';

/** Its message completes the sentence "A batch from the page was refused: …". */
export class BatchError extends Error {}

const MAX_TEXT = 100_000;
/** Well above the length at which the library cuts a name. Every view lays names out, which long ones make slow. */
const MAX_NAME = 2000;
const MAX_FRAMES = 500;
/** Far below the depth at which writing a file or drawing a tree would overflow the stack. */
const MAX_DEPTH = 500;
/** Keeps the sum of all sources' drops a whole number. */
const MAX_TOTAL = 1e12;

type Check = (cell: unknown) => boolean;
const count: Check = (cell) => Number.isSafeInteger(cell) && (cell as number) >= 0;
const time: Check = (cell) => typeof cell === 'number' && cell >= -1 && cell < 1e15;
const text: Check = (cell) => typeof cell === 'string' && cell.length <= MAX_TEXT;
const name: Check = (cell) => typeof cell === 'string' && cell.length <= MAX_NAME;
const state: Check = (cell) => count(cell) && (cell as number) < STATES.length;
const present: Check = (cell) => cell !== undefined;
const row =
  (...checks: Check[]): Check =>
  (cells) =>
    Array.isArray(cells) && checks.every((check, index) => check(cells[index]));

const error = row(text, text, count);
const textFrame = row(count, text);
const parsedFrame = row(count, text, text, count, count, text, text);

// Rows are checked in place: a schema would copy each of the tens of thousands that arrive in a second.
const table = (check: Check) => v.custom<unknown[]>((rows) => Array.isArray(rows) && rows.every(check));
const counter = v.custom<number>(count);
const shortText = v.custom<string>(text);

const batchSchema = v.object({
  source: v.pipe(v.string(), v.maxLength(100)),
  seq: counter,
  context: v.object({
    id: v.pipe(v.string(), v.maxLength(100)),
    kind: v.picklist(['page', 'frame', 'worker', 'node']),
    url: shortText,
    timerResolution: v.pipe(v.number(), v.minValue(0), v.maxValue(1000)),
    enabled: v.boolean(),
    userAgent: v.optional(shortText),
    libraryVersion: v.optional(shortText),
    note: v.optional(shortText),
    redaction: v.optional(
      v.record(
        v.string(),
        v.union([v.boolean(), v.number(), v.pipe(v.array(shortText), v.maxLength(10_000))]),
      ),
    ),
  }),
  origin: v.pipe(v.number(), v.minValue(0), v.maxValue(1e14)),
  now: v.custom<number>(time),
  total: v.pipe(counter, v.maxValue(MAX_TOTAL)),
  cleared: counter,
  frames: table((cells) => (Array.isArray(cells) && cells.length === 2 ? textFrame : parsedFrame)(cells)),
  stacks: table(
    (cells) => Array.isArray(cells) && cells[0] > 0 && cells.length <= MAX_FRAMES && cells.every(count),
  ),
  buses: table(row(count, name, count, count)),
  subscriptions: table(row(count, count, name, name, count, count, count, time, time)),
  publishes: table(row(count, count, name, time, count, present, count, count, time, time, count)),
  deliveries: table(
    row(count, count, count, state, time, time, time, time, (cell) => cell === undefined || error(cell)),
  ),
  live: v.optional(table(count)),
});

/** A batch whose payloads are JSON text again, and whose references all hold. */
export type CheckedBatch = Omit<Batch, 'protocol'> & { payloads: string[] };

/** The page is not trusted. Everything is checked here, so that a refused batch changes nothing. */
export function parseBatch(message: unknown): CheckedBatch {
  if (typeof message !== 'string') throw new BatchError('it is not text');
  if (message.length > MAX_BATCH_LENGTH) {
    throw new BatchError(`it is longer than ${MAX_BATCH_LENGTH.toLocaleString('en-US')} characters`);
  }
  const json = attempt(() => JSON.parse(message) as { protocol?: unknown } | null, 'it is not valid JSON');
  if (typeof json?.protocol !== 'number') throw new BatchError('it names no protocol version');
  if (json.protocol !== PROTOCOL) {
    const older = json.protocol > PROTOCOL ? 'the Pubscope extension' : "the app's pubscope package";
    throw new BatchError(
      `it uses protocol ${json.protocol} and this panel reads ${PROTOCOL}. Update ${older}`,
    );
  }
  const result = v.safeParse(batchSchema, json, { abortEarly: true });
  if (!result.success) throw new BatchError(`its "${String(result.issues[0].path?.[0].key)}" is malformed`);
  const batch = result.output as Omit<Batch, 'protocol'>;
  checkReferences(batch);
  const payloads = batch.publishes.map(([id, , , , , payload]) => {
    if (id < 1 || id > batch.total) throw new BatchError('it holds a publish that it does not count');
    if (isDeeperThan(MAX_DEPTH, payload)) throw new BatchError('a payload is nested too deeply');
    return JSON.stringify(payload);
  });
  return { ...batch, payloads };
}

function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (levels === 0) return true;
  for (const member of Array.isArray(value) ? value : Object.values(value)) {
    if (isDeeperThan(levels - 1, member)) return true;
  }
  return false;
}

function attempt<T>(step: () => T, failure: string): T {
  try {
    return step();
  } catch {
    throw new BatchError(failure);
  }
}

function checkReferences(batch: Omit<Batch, 'protocol'>): void {
  const definedIn = (rows: readonly (readonly unknown[])[], what: string, ...also: number[]) => {
    const ids = new Set([...also, ...rows.map((cells) => cells[0])]);
    return (id: number): void => {
      if (!ids.has(id)) throw new BatchError(`it refers to a ${what} that it does not define`);
    };
  };
  const frame = definedIn(batch.frames, 'frame');
  const stack = definedIn(batch.stacks, 'stack', 0);
  const bus = definedIn(batch.buses, 'bus');
  const subscription = definedIn(batch.subscriptions, 'subscription');
  for (const [, ...frames] of batch.stacks) frames.forEach(frame);
  for (const cells of batch.buses) stack(cells[2]);
  for (const cells of [...batch.subscriptions, ...batch.publishes]) {
    bus(cells[1]);
    stack(cells[4]);
  }
  for (const cells of batch.deliveries) {
    subscription(cells[2]);
    if (cells[8]) stack(cells[8][2]);
  }
}
