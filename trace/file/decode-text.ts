/** A file's bytes as text, in whichever way it was saved. */
import { formatCount } from '../text/format.ts';
import { MAX_FILE_BYTES } from './file-limits.ts';
import { TraceFileError } from './trace-file-error.ts';

type Bytes = Uint8Array<ArrayBuffer>;

const CHUNK_BYTES = 2 ** 21;
/** Gzip can grow a thousandfold. */
const PACKED_CHUNK_BYTES = 2 ** 16;

const tooLarge = (when: string): TraceFileError =>
  new TraceFileError(`The file is larger than the limit of ${formatCount(MAX_FILE_BYTES / 1e6)} MB${when}.`);

const bytesOf = async (file: Blob, from: number, length: number): Promise<Bytes> =>
  new Uint8Array(await file.slice(from, from + length).arrayBuffer());

async function* chunksOf(file: Blob, size: number, onRead: (bytes: number) => void): AsyncGenerator<Bytes> {
  let next = bytesOf(file, 0, size);
  for (let at = 0; at < file.size; at += size) {
    const bytes = await next;
    // The next is read while this one is parsed. A failure is reported when its turn comes.
    (next = bytesOf(file, at + size, size)).catch(() => {});
    yield bytes;
    onRead(Math.min(file.size, at + size));
  }
}

async function* unpacked(file: Blob, onRead: (bytes: number) => void): AsyncGenerator<Bytes> {
  // A gzip file ends with the size of its contents, modulo 4 GiB. A file that is cut off ends with anything.
  const claimed =
    file.size > 18 ? new DataView((await bytesOf(file, file.size - 4, 4)).buffer).getUint32(0, true) : 0;
  if (claimed > MAX_FILE_BYTES && claimed < file.size * 1040)
    throw tooLarge(' once it is unpacked, or it is cut off');
  const packed = chunksOf(file, PACKED_CHUNK_BYTES, onRead);
  const reader = new ReadableStream<BufferSource>({
    async pull(controller) {
      const { done, value } = await packed.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  })
    .pipeThrough(new DecompressionStream('gzip'))
    .getReader();
  try {
    for (let size = 0; ;) {
      const { done, value } = await reader.read().catch((cause: unknown) => {
        throw new TraceFileError(
          `The gzip data is cut off or damaged, after ${formatCount(size)} bytes of text.`,
          { cause },
        );
      });
      if (done) return;
      if ((size += value.length) > MAX_FILE_BYTES) throw tooLarge(' once it is unpacked');
      yield value;
    }
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** By its byte-order mark, or by where the zeros fall in the ASCII that JSON begins with. */
function encodingOf([first, second, third, fourth]: Bytes): string {
  if (first === 0x50 && second === 0x4b && third === 3)
    throw new TraceFileError('This is a zip archive. Unpack it, and open the trace inside.');
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) {
    throw new TraceFileError('The file is not text in UTF-8 or UTF-16. If it is UTF-32, save it as UTF-8.');
  }
  if (first === 0xff || second === 0) return 'utf-16le';
  return first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
}

/** `onRead` is told how many of the file's bytes have been taken. */
export async function* decodeText(
  file: Blob,
  onRead: (bytes: number) => void = () => {},
): AsyncGenerator<string> {
  if (file.size > MAX_FILE_BYTES) throw tooLarge('');
  const [first, second] = await bytesOf(file, 0, 2);
  let decoder: TextDecoder | undefined;
  let done = 0;
  for await (const bytes of first === 0x1f && second === 0x8b
    ? unpacked(file, onRead)
    : chunksOf(file, CHUNK_BYTES, onRead)) {
    decoder ??= new TextDecoder(encodingOf(bytes), { fatal: true });
    let text;
    try {
      text = decoder.decode(bytes, { stream: true });
    } catch (cause) {
      throw new TraceFileError(`${describeBadText(bytes, decoder.encoding, done)} Save it as UTF-8.`, {
        cause,
      });
    }
    done += bytes.length;
    yield text;
  }
}

function describeBadText(bytes: Bytes, encoding: string, before: number): string {
  const text = new TextDecoder(encoding).decode(bytes);
  const at = Math.max(0, text.indexOf('\ufffd', before > 0 ? 3 : 0));
  const byte = before + (encoding === 'utf-8' ? new TextEncoder().encode(text.slice(0, at)).length : 2 * at);
  return `The file is not valid ${encoding.toUpperCase()} near byte ${formatCount(byte)}.`;
}
