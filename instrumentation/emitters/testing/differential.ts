/** Runs random programs against a traced and an untraced emitter, and compares all that an app could see. */
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect } from 'vitest';
import { clearTrace, configure } from '../../index.ts';
import { recorder } from '../../recorder/recorder.ts';
import { endSubscription } from '../../recorder/subscription.ts';
import { recorded } from '../../testing/recorded.ts';

type Listener = (...args: unknown[]) => unknown;

/** What one step may use. Each is drawn from a small pool, so that steps often meet. */
export interface Step {
  readonly name: never;
  readonly otherName: never;
  readonly listener: Listener;
  readonly context: object | undefined;
  readonly data: unknown;
  /** One of the earlier results that `keep` was given, if any. */
  readonly kept: never;
  /** From 0 to 5, for any other choice. */
  readonly choice: number;
  /** Keeps a handle or a token for later steps. Returns its description, for the log. */
  keep(handle: unknown): string;
}

export interface Subject<Emitter> {
  readonly names: readonly unknown[];
  plain(): Emitter;
  /** Traces `plain()`'s emitter in place, at some point of the program. */
  trace?(emitter: Emitter): void;
  /** Instead of `trace`, for an emitter that is traced from the start. */
  traced?(): Emitter;
  /** Whatever an operation returns or throws is logged. List one twice under two keys to make it likelier. */
  readonly operations: Record<string, (emitter: Emitter, step: Step) => unknown>;
  /** The operations that may come before `trace`. Default: all. */
  readonly early?: readonly string[];
  /** Waits for deferred deliveries. */
  settle?(): Promise<unknown>;
  /** The emitter's own count of its listeners, which the trace's live subscriptions must equal at the end. */
  count?(emitter: Emitter): number;
  /** False where a listener's error would be reported as uncaught. */
  readonly throws?: boolean;
  /** Events to leave out of the trace. */
  readonly ignore?: string[];
  /** How many deliveries each listener must have for its calls; `atLeast` where a spent `once` is still reached. */
  readonly deliveries?: 'exactly' | 'atLeast';
}

const LISTENERS = 4;
const MAX_DEPTH = 3;
const MAX_REACTIONS = 60;

const programFor = (operations: string[]) => {
  const step = fc.record({
    operation: fc.constantFrom(...operations),
    picks: fc.array(fc.nat(59), { minLength: 7, maxLength: 7 }),
  });
  return fc.record({
    before: fc.array(step, { maxLength: 4 }),
    steps: fc.array(step, { minLength: 10, maxLength: 40, size: 'max' }),
    /** What each listener does when it is called. */
    reactions: fc.array(fc.array(step, { maxLength: 2 }), { minLength: LISTENERS, maxLength: LISTENERS }),
    thrower: fc.nat(2 * LISTENERS),
  });
};

type Program = ReturnType<typeof programFor> extends fc.Arbitrary<infer T> ? T : never;

async function play<Emitter>(subject: Subject<Emitter>, program: Program, tracing: boolean) {
  const emitter = tracing && subject.traced ? subject.traced() : subject.plain();
  const log: unknown[] = [];
  const contexts = [undefined, undefined, {}, {}];
  const kept: unknown[] = [];
  let depth = 0;
  let reactions = 0;
  let sent = 0;
  const calls = Array<number>(LISTENERS).fill(0);

  const listeners = program.reactions.map((steps, index): Listener => {
    const listener: Listener = function (this: unknown, ...args) {
      calls[index]!++;
      log.push([`listener ${index}`, show(this), show(args)]);
      if (depth < MAX_DEPTH && reactions++ < MAX_REACTIONS) steps.forEach(perform);
      if (index === program.thrower && subject.throws !== false) throw new Error(`from listener ${index}`);
      return index === 0 ? false : `result ${index}`;
    };
    return Object.defineProperty(listener, 'name', { value: `listener ${index}` });
  });

  function show(value: unknown, level = 0): unknown {
    if (Object(value) !== value) return value;
    if (value === emitter) return 'the emitter';
    if (listeners.includes(value as Listener)) return `listener ${listeners.indexOf(value as Listener)}`;
    if (contexts.includes(value as object)) return `context ${contexts.indexOf(value as object)}`;
    if (value instanceof Error) return `${value.name}: ${value.message}`;
    if (value instanceof Promise) {
      const note = (state: string) => (outcome: unknown) => void log.push([state, show(outcome)]);
      value.then(note('fulfilled'), note('rejected'));
      return 'a promise';
    }
    if (value === globalThis || level > 3) return 'an object';
    const fields = Object.entries(value as object).map(([key, each]) => [key, show(each, level + 1)]);
    return [typeof value, Object.fromEntries(fields)];
  }

  function perform({ operation, picks }: Program['steps'][number]): void {
    const pick = <T>(pool: readonly T[], index: number) => pool[picks[index]! % pool.length] as never;
    depth++;
    try {
      const result = subject.operations[operation]!(emitter, {
        name: pick(subject.names, 0),
        otherName: pick(subject.names, 1),
        listener: pick(listeners, 2),
        context: pick(contexts, 3),
        data: pick([undefined, 1, { sent: sent++ }, { sent }], 4),
        kept: pick(kept, 5),
        choice: picks[6]! % 6,
        keep: (handle) => `${typeof handle} ${kept.push(handle)}`,
      });
      log.push([operation, show(result)]);
    } catch (error) {
      log.push([operation, 'threw', show(error)]);
    }
    depth--;
  }

  program.before.filter(({ operation }) => subject.early?.includes(operation) ?? true).forEach(perform);
  if (tracing && subject.trace) {
    subject.trace(emitter);
    calls.fill(0);
  }
  for (const step of program.steps) {
    perform(step);
    if (step.picks[6]! < 10) await subject.settle?.();
  }
  await subject.settle?.();
  return { emitter, log, calls };
}

/** For a longer search: `DIFFERENTIAL_RUNS=5000 DIFFERENTIAL_SEED=7 npx vitest run adapters`. */
const { DIFFERENTIAL_RUNS, DIFFERENTIAL_SEED = 20_261_218 } = process.env;

export async function expectSameBehaviour<Emitter>(subject: Subject<Emitter>, numRuns = 150) {
  configure({ stackDepth: 0, ...(subject.ignore && { ignore: subject.ignore }) });
  let deliveries = 0;
  await fc.assert(
    fc.asyncProperty(programFor(Object.keys(subject.operations)), async (program) => {
      const expected = await play(subject, program, false);
      // Those of earlier programs would be read again each time, until their emitters are collected.
      for (const subscription of recorder.liveSubscriptions) endSubscription(subscription);
      clearTrace();
      const { emitter, log, calls } = await play(subject, program, true);
      // The matcher is slow on long logs, so it only explains a difference.
      if (!isDeepStrictEqual(log, expected.log)) expect(log).toEqual(expected.log);

      const { publishes, subscriptions } = recorded();
      const made = publishes.flatMap((publish) => publish.deliveries);
      expect(made.filter(({ outcome }) => outcome === 'pending')).toEqual([]);
      deliveries += made.length;
      if (subject.ignore) return;
      if (subject.deliveries && publishes.every(({ untraced }) => untraced === undefined)) {
        const nameOf = new Map(subscriptions.map(({ id, name }) => [id, name]));
        const names = made
          .filter(({ outcome }) => outcome !== 'skipped')
          .map((each) => nameOf.get(each.subscription));
        const counted = calls.map((called, index) => {
          const { length } = names.filter((name) => name === `listener ${index}`);
          return subject.deliveries === 'atLeast' ? Math.min(length, called) : length;
        });
        expect(counted).toEqual(calls);
      }
      if (!subject.count) return;
      const bus = publishes.at(-1)?.bus;
      const live = subscriptions.filter((each) => each.bus === bus && each.unsubscribedAt === undefined);
      if (bus !== undefined) expect(live).toHaveLength(subject.count(emitter));
    }),
    {
      seed: Number(DIFFERENTIAL_SEED),
      numRuns: Number(DIFFERENTIAL_RUNS ?? numRuns),
      interruptAfterTimeLimit: 25_000,
      markInterruptAsFailure: true,
    },
  );
  expect(deliveries).toBeGreaterThan(numRuns);
}
