import { createHash } from 'node:crypto';
import { open, realpath, stat } from 'node:fs/promises';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { InputError, type InputErrorCode } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';
import type { Reference } from '@rondocast/media';
import { digestOf, versionOf } from '../fingerprints.js';
import { nameFromDisk, onDisk } from '../paths.js';

export const chunkBuffer = (): Buffer => Buffer.allocUnsafe(2 ** 20);

/** Bytes of a file on disk. */
export interface Slice {
  readonly path: string;
  readonly offset: number;
  readonly length: number;
  /** Differs once the bytes may have changed. */
  readonly version: string;
  /** The bytes themselves, in Latin-1, for padding that is in no file. */
  readonly padding?: string;
}

/** The real path, whose bytes need not be UTF-8. */
async function real(path: string): Promise<string> {
  const bytes = await realpath(onDisk(path), 'latin1');
  return bytes
    .split(sep)
    .map((name) => nameFromDisk(Buffer.from(name, 'latin1')))
    .join(sep);
}

/** The name of the file that a relative URI stands for: without its query, and with its escapes decoded. */
export function fileNameOf(uri: string): string {
  const path = uri.replace(/[?#].*/, '');
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** Whether `error` is about a file that an encoder has yet to write, or has already deleted. */
export const isUnwritten = (error: unknown): boolean =>
  error instanceof InputError && (error.code === 'not-found' || error.code === 'incomplete');

/** Finds what `playlist` refers to. Throws `InputError` if that is missing, or lies outside the folder `root`. */
export async function locate(root: string, playlist: string, reference: Reference): Promise<Slice> {
  const { uri, range, line } = reference;
  const fail = (reason: string, code?: InputErrorCode): never => {
    throw new InputError(`"${uri}" ${reason}`, { file: playlist, line }, code);
  };
  if (/^([a-z][\w+.-]*:)?\/\//i.test(uri)) fail('is not a local file. Download the title first');
  const find = (name: string): Promise<string> => real(resolve(dirname(playlist), name));
  // Some tools write a file's name as it is, and others escape it as a URI, so both readings are tried.
  const path = await find(uri)
    .catch(() => find(fileNameOf(uri)))
    .catch(() => fail('is missing', 'not-found'));
  const inside = relative(await real(root), path);
  if (inside.split(sep)[0] === '..' || isAbsolute(inside)) fail("is outside the title's folder");
  const stats = await stat(onDisk(path)).catch(() => fail('is missing', 'not-found'));
  if (!stats.isFile()) fail('is not a file');
  const { offset, length } = range ?? { offset: 0, length: stats.size };
  if (length === 0) fail('is empty', 'incomplete');
  if (offset + length > stats.size) fail(`has ${stats.size} bytes, too few for its byte range`, 'incomplete');
  return { path, offset, length, version: versionOf(stats) };
}

/** Fills `target` from the slice, starting `skip` bytes into it. */
export async function readSlice(
  { path, offset, padding }: Pick<Slice, 'path' | 'offset' | 'padding'>,
  skip: number,
  target: Uint8Array,
): Promise<void> {
  if (padding) return target.set(Buffer.from(padding, 'latin1').subarray(skip, skip + target.length));
  try {
    const handle = await open(onDisk(path));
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

/** A name that differs for each slice. It does not depend on the bytes, so it gives nothing away about a key. */
export const nameOf = (slice: Slice): string => digestOf(slice).slice(0, 32);
