/// <reference types="node" />
import { INPUT_LIMITS, InputError } from '@rondocast/model';

/** The content of a file: in memory, picked in a browser, or arriving in pieces. It may be gzipped. */
export type Bytes = Uint8Array | Blob | AsyncIterable<Uint8Array>;

const CHUNK_BYTES = 1 << 18;

/** The content in chunks, unpacked. They are never joined, since that would double the memory in use. */
export async function loadBytes(bytes: Bytes, file?: string): Promise<Uint8Array[]> {
  if (bytes instanceof Blob) requireFileSize(bytes.size, file);
  const chunks = await collect(bytes instanceof Blob ? drain(bytes.stream()) : bytes, file);
  const [first, second] = firstBytes(chunks, 2);
  if (first !== 0x1f || second !== 0x8b) return chunks;
  try {
    return await collect(gunzip(chunks), file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError('the gzip data is damaged or cut short', { file });
  }
}

export function requireFileSize(size: number, file?: string): void {
  if (size > INPUT_LIMITS.fileBytes)
    throw new InputError('the content is past the limit of 512 MB', { file });
}

export function firstBytes(chunks: readonly Uint8Array[], count: number): number[] {
  const head: number[] = [];
  for (let index = 0; index < chunks.length && head.length < count; index++) {
    head.push(...chunks[index].subarray(0, count - head.length));
  }
  return head;
}

async function collect(source: Uint8Array | AsyncIterable<Uint8Array>, file?: string): Promise<Uint8Array[]> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const piece of Symbol.asyncIterator in source ? source : [source]) {
    requireFileSize((size += piece.length), file);
    for (let at = 0; at < piece.length; at += CHUNK_BYTES) chunks.push(piece.subarray(at, at + CHUNK_BYTES));
  }
  return chunks;
}

/** Empties `chunks` as it goes, so that the packed and unpacked forms are not both held whole. */
function gunzip(chunks: Uint8Array[]): AsyncIterable<Uint8Array> {
  const { readable, writable } = new DecompressionStream('gzip');
  const writer = writable.getWriter();
  const feed = async (): Promise<void> => {
    chunks.reverse();
    for (let chunk = chunks.pop(); chunk; chunk = chunks.pop()) await writer.write(new Uint8Array(chunk));
    await writer.close();
  };
  // A failure while writing also surfaces at the readable end, where it is reported.
  feed().catch(() => undefined);
  return drain(readable);
}

/**
 * The chunks of a stream. They are read by hand, since not every browser supports `for await` on a stream.
 */
async function* drain(stream: ReadableStream): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read())
      yield next.value as Uint8Array;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}
