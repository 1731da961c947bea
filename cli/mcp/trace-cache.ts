import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { AskedTrace } from '../../trace/answers/asked-trace.ts';
import { quoted } from '../../trace/text/quoted.ts';
import { openTrace } from '../trace-files.ts';
import { failing, UsageError } from '../usage-error.ts';

/** Keeps the trace that was last asked about, and only that, since one can take gigabytes. */
export class TraceCache {
  #kept: { path: string; version: string; reading: Promise<AskedTrace> } | undefined;
  readonly #versions = new Map<string, string>();

  /** `rewritten` says that earlier answers were about another version of the file. */
  async open(file: string): Promise<{ asked: AskedTrace; rewritten: boolean }> {
    const path = resolve(file);
    const stats = await stat(path).catch(failing(`read ${path}`));
    // A pipe or a device might never end, or be the protocol's own input.
    if (!stats.isFile())
      throw new UsageError(
        `cannot read ${path}: it is ${stats.isDirectory() ? 'a folder' : 'not a regular file'}`,
      );
    const version = [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
    if (this.#kept?.path !== path || this.#kept.version !== version) {
      this.#kept = { path, version, reading: read(path) };
    }
    const asked = await this.#kept.reading;
    const rewritten = (this.#versions.get(path) ?? version) !== version;
    this.#versions.set(path, version);
    return { asked, rewritten };
  }
}

async function read(path: string): Promise<AskedTrace> {
  const { trace, store } = await openTrace(path).catch((cause: Error) => {
    // The message may cite the file's text.
    throw new UsageError(`cannot open the trace: ${quoted(cause.message, 1000)}`, { cause });
  });
  return new AskedTrace(trace, store);
}
