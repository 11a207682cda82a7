import { createHash } from 'node:crypto';
import { open, realpath, stat } from 'node:fs/promises';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { InputError } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';
import type { Reference } from './playlist.js';

export const chunkBuffer = (): Buffer => Buffer.allocUnsafe(2 ** 20);

/** Bytes of a file on disk. */
export interface Slice {
  readonly path: string;
  readonly offset: number;
  readonly length: number;
  /** Differs once the bytes may have changed. */
  readonly version: string;
}

function decoded(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

/** Finds what `playlist` refers to. Throws `InputError` if that is missing, or lies outside the folder `root`. */
export async function locate(root: string, playlist: string, reference: Reference): Promise<Slice> {
  const { uri, range, line } = reference;
  const fail = (reason: string): never => {
    throw new InputError(`"${uri}" ${reason}`, { file: playlist, line });
  };
  if (/^([a-z][\w+.-]*:)?\/\//i.test(uri)) fail('is not a local file. Download the title first');
  const find = (name: string): Promise<string> => realpath(resolve(dirname(playlist), name));
  // Encoders write names as they are, and packagers write them as URIs.
  const path = await find(uri)
    .catch(() => find(decoded(uri.replace(/[?#].*/, ''))))
    .catch(() => fail('is missing'));
  const inside = relative(await realpath(root), path);
  if (inside.split(sep)[0] === '..' || isAbsolute(inside)) fail("is outside the title's folder");
  const stats = await stat(path).catch(() => fail('is missing'));
  if (!stats.isFile()) fail('is not a file');
  const { offset, length } = range ?? { offset: 0, length: stats.size };
  if (length === 0) fail('is empty');
  if (offset + length > stats.size) fail(`has ${stats.size} bytes, too few for its byte range`);
  return { path, offset, length, version: `${stats.size}@${stats.mtimeMs}` };
}

/** Fills `target` from the slice, starting `skip` bytes into it. */
export async function readSlice(
  { path, offset }: Pick<Slice, 'path' | 'offset'>,
  skip: number,
  target: Uint8Array,
): Promise<void> {
  try {
    const handle = await open(path);
    const { bytesRead } = await handle
      .read(target, 0, target.length, offset + skip)
      .finally(() => handle.close());
    if (bytesRead < target.length) throw new InputError('has become shorter', { file: path });
  } catch (error) {
    throw fileError(error, path);
  }
}

/** The slice in pieces that share one buffer, so each is valid only until the next is taken. */
export async function* chunksOf(slice: Slice, buffer = chunkBuffer()): AsyncGenerator<Uint8Array> {
  for (let done = 0; done < slice.length; done += buffer.length) {
    const chunk = buffer.subarray(0, slice.length - done);
    await readSlice(slice, done, chunk);
    yield chunk;
  }
}

export async function hashSlice(slice: Slice, buffer?: Buffer): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of chunksOf(slice, buffer)) hash.update(chunk);
  return hash.digest('hex');
}

/** A digest of any JSON value. */
export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}
