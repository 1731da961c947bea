import { beforeEach } from 'vitest';
import { toTrace } from '../../trace/store/to-trace.ts';
import { TraceStore } from '../../trace/store/trace-store.ts';
import { BatchReader } from '../../trace/wire/batch-reader.ts';
import { clearTrace, configure, TracedEvent } from '../index.ts';
import { DEFAULT_LIMITS } from '../options/limits.ts';
import { recorder } from '../recorder/recorder.ts';

/** Gives each test of the calling file default settings and an empty buffer. */
export function freshRecorder() {
  beforeEach(() => {
    recorder.settings.describe = undefined;
    configure({
      enabled: true,
      console: false,
      ignore: [],
      stackDepth: 10,
      thin: false,
      followAsync: false,
      redact: {},
      limits: DEFAULT_LIMITS,
    });
    clearTrace();
  });
}

/** What a reader would be sent. */
export function wireText() {
  const batches: string[] = [];
  recorder.stream.obey({ reader: 'test', type: 'read' }, (batch) => batches.push(batch));
  return batches;
}

/** The buffer as a trace, with no source resolution. */
export function recorded() {
  const store = new TraceStore({ capacity: Infinity });
  const reader = new BatchReader(store);
  for (const batch of wireText()) reader.read(batch);
  return toTrace(store);
}

/** Keeps the thread busy, and returns for how long by the same clock. */
export function spin(milliseconds: number) {
  const start = performance.now();
  while (performance.now() - start < milliseconds);
  return performance.now() - start;
}

/** A payload as it comes out of a traced publish. */
export function captured(payload: unknown, Class: typeof TracedEvent<unknown> = Sample) {
  clearTrace();
  new Class().publish(payload);
  return recorded().publishes[0]!.payload;
}

class Sample extends TracedEvent<unknown> {}
