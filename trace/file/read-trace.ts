import type { Trace } from '../format.ts';
import { loadTrace } from '../store/from-trace.ts';
import type { TraceStore } from '../store/trace-store.ts';
import { checkTrace } from './check-trace.ts';
import { readJson } from './read-json.ts';

/** About how much of the work is reading the JSON. */
const READING = 0.7;

/**
 * Opens a trace file, however it was re-saved. `onProgress` gets the share done, from 0 to 1, and is awaited, so it
 * can give the thread a rest, or throw to stop the reading.
 *
 * @throws TraceFileError, which names the fault and its place.
 */
export async function readTrace(
  file: Blob,
  onProgress: (share: number) => void | Promise<void> = () => {},
): Promise<{ trace: Trace; store: TraceStore }> {
  const trace = checkTrace(await readJson(file, (bytes) => onProgress((READING * bytes) / file.size)));
  await onProgress(READING);
  const steps = loadTrace(trace);
  for (;;) {
    const step = steps.next();
    if (step.done) return { trace, store: step.value };
    await onProgress(READING + (1 - READING) * step.value);
  }
}
