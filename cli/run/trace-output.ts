import { access, constants, realpath, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { jsonParts } from '../../trace/file/write-trace.ts';
import type { Trace } from '../../trace/format.ts';
import { toTrace } from '../../trace/store/to-trace.ts';
import { plural } from '../../trace/text/format.ts';
import { printable } from '../../trace/text/printable.ts';
import { Recording } from '../../trace/wire/recording.ts';
import { onInterrupt } from '../interrupts.ts';
import { showProgress } from '../progress.ts';
import { StoppableResolver } from '../stoppable-resolver.ts';
import { writeJson } from '../trace-files.ts';
import { failing, UsageError } from '../usage-error.ts';
import { diskLoader } from './disk-loader.ts';
import type { ProgramReader } from './program-reader.ts';

/** A launcher such as npx passes on the Ctrl+C that ended the program, which then comes a second time. */
const REPEATED_SIGNAL_MS = 1000;

export interface TraceOutput {
  readonly reader: ProgramReader;
  /**
   * Writes what the reader has had, and says so. Resolves to the signal that cut the resolving short, if one did.
   *
   * @throws UsageError if the file cannot be written, or holds only a part because the recording failed.
   */
  write(): Promise<NodeJS.Signals | undefined>;
}

async function checkWritable(path: string): Promise<void> {
  const existing = await stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw error;
  });
  if (existing?.isDirectory() || /[/\\]$/.test(path))
    throw Object.assign(new Error(path), { code: 'EISDIR' });
  if (existing) await access(path, constants.W_OK);
  // A file is replaced by a draft that is written beside it.
  if (!existing || existing.isFile())
    await access(dirname(existing ? await realpath(path) : path), constants.W_OK);
}

/** An earlier trace stays. The command fails, so that no later step takes either file for the trace of this program. */
async function writeIncomplete(trace: Trace, path: string): Promise<never> {
  const hasEarlier = await stat(path).then(
    (existing) => existing.isFile() && existing.size > 0,
    () => false,
  );
  const target = hasEarlier ? path.replace(/(\.json)?(\.gz)?$/, '.incomplete$&') : path;
  await writeJson(jsonParts(trace), target);
  const kept = hasEarlier ? `, and ${path} still holds the earlier one` : '';
  throw new UsageError(`the trace is incomplete. It is in ${target}${kept}`);
}

/** Refuses a path that cannot be written, before the program starts. */
export async function traceOutput(path: string): Promise<TraceOutput> {
  if (path === '-' || path === '')
    throw new UsageError("-o needs a file, since standard output is the program's");
  await checkWritable(path).catch(failing(`write ${path}`));
  const resolver = new StoppableResolver(diskLoader());
  const recording = new Recording('file', resolver.resolve);

  async function resolveAndWrite(): Promise<void> {
    await recording.store.settled();
    const note = recording.refusals.map(({ message }) => message).join('\n') || undefined;
    const trace = toTrace(recording.store, { note });
    if (trace.contexts.some(({ recordingFailed }) => recordingFailed)) return writeIncomplete(trace, path);
    await writeJson(jsonParts(trace), path);
  }

  return {
    reader: {
      open: (url) => ({
        // The file reader sends no settings, since they would overwrite the viewer's.
        ...recording.open(url, () => {}),
        // Closing would end the context's subscriptions, and so hide the leaks that it had at its end.
        close() {},
      }),
    },
    async write() {
      const start = performance.now();
      const isResolving = (): boolean => resolver.left > 0 && !resolver.stoppedBy;
      const endProgress = showProgress(() => (isResolving() ? resolver.status() : 'writing the trace'));
      const stopListening = onInterrupt((signal) => {
        if (isResolving() && performance.now() - start > REPEATED_SIGNAL_MS) resolver.stop(signal);
      });
      await resolveAndWrite().finally(endProgress).finally(stopListening);
      const left = resolver.stoppedBy ? `, with ${plural(resolver.left, 'site')} left unmapped` : '';
      console.error(`pubscope: wrote the trace to ${printable(path)}${left}`);
      return resolver.stoppedBy;
    },
  };
}
