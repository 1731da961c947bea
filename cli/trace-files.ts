import { createReadStream, createWriteStream, openAsBlob } from 'node:fs';
import { readlink, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { MAX_FILE_BYTES } from '../trace/file/file-limits.ts';
import { readTrace } from '../trace/file/read-trace.ts';
import { TraceFileError } from '../trace/file/trace-file-error.ts';
import { printableJson } from '../trace/text/printable.ts';
import { failing, UsageError } from './usage-error.ts';

/** Stops just past the limit, where the reader refuses it by name. */
async function drain(stream: AsyncIterable<Uint8Array<ArrayBuffer>>): Promise<Blob> {
  const chunks = [];
  let size = 0;
  for await (const chunk of stream) {
    chunks.push(chunk);
    if ((size += chunk.length) > MAX_FILE_BYTES) break;
  }
  return new Blob(chunks);
}

async function blobOf(file: string): Promise<Blob> {
  if (file === '-') return drain(process.stdin);
  return (await stat(file)).isFile() ? openAsBlob(file) : drain(createReadStream(file));
}

/** `-` is standard input. */
export async function openTrace(file: string): ReturnType<typeof readTrace> {
  const name = file === '-' ? 'standard input' : file;
  const blob = await blobOf(file).catch(failing(`read ${name}`));
  return readTrace(blob).catch((cause: unknown) => {
    throw cause instanceof TraceFileError ? new UsageError(`${name}: ${cause.message}`, { cause }) : cause;
  });
}

/** To standard output without `out` or for `-`, and gzipped for a name that ends in `.gz`. */
export async function writeOut(parts: Iterable<string>, out: unknown): Promise<void> {
  if (typeof out === 'string' && out !== '-') return writeFile(parts, out).catch(failing(`write ${out}`));
  await pipeline(Readable.from(parts), process.stdout, { end: false }).catch(
    (cause: NodeJS.ErrnoException) => {
      // The reader, such as `head`, has what it wants.
      if (cause.code !== 'EPIPE') failing('write to standard output')(cause);
    },
  );
}

/** JSON may be printed on a terminal, which obeys more characters than JSON escapes. */
export const writeJson = (parts: Iterable<string>, out: unknown): Promise<void> =>
  writeOut(printableParts(parts), out);

function* printableParts(parts: Iterable<string>): Generator<string> {
  // Most parts are plain ASCII, which is far quicker to tell than to go through.
  for (const part of parts) yield /[^\n -~]/.test(part) ? printableJson(part) : part;
}

/** Where a link leads, even if no file is there yet. */
const targetOf = (path: string): Promise<string> =>
  realpath(path)
    .catch(async () => resolve(dirname(path), await readlink(path)))
    .catch(() => path);

/** A file appears only once it is whole, so a failure leaves no empty one and spares an earlier one. */
async function writeFile(parts: Iterable<string>, out: string): Promise<void> {
  const existing = await stat(out).catch(() => undefined);
  const write = (path: string): Promise<void> =>
    pipeline([
      Readable.from(parts),
      ...(out.endsWith('.gz') ? [createGzip()] : []),
      createWriteStream(path, { mode: existing?.mode }),
    ]);
  if (existing && !existing.isFile()) return write(out);
  const target = await targetOf(out);
  const draft = `${target}.${process.pid}.part`;
  try {
    await write(draft);
    await rename(draft, target);
  } finally {
    await rm(draft, { force: true });
  }
}
