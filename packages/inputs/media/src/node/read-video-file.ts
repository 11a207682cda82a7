import { createReadStream } from 'node:fs';
import { mkdtemp, readdir, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';
import { displayName, fileBytes } from '@rondocast/text/node';
import { checkTraceOptions, type Trace, type TraceOptions } from '@rondocast/trace';
import { HEAD_BYTES, sniffContainer } from '../container/sniff.js';
import { entryOf, mayBeEntry } from '../hls/folder.js';
import type { MediaFile } from '../media-file.js';
import { readEntry, readText, type VideoFormat } from '../read-video.js';
import { diskFile, openBeside, plainFile } from './disk-file.js';

/** Reads a trace, a media file, or an HLS playlist or folder. The path `-` is standard input. */
export async function readVideoFile(path: string, options: TraceOptions = {}): Promise<Trace<VideoFormat>> {
  checkTraceOptions(options);
  const file = displayName(path);
  if (/^[a-z]{2,}:\/\//i.test(path))
    throw new InputError('is a URL; download it and give its path', { file });
  try {
    if (path === '-') return await readPipe(process.stdin, { file, ...options });
    const stats = await stat(path);
    if (!stats.isFile() && !stats.isDirectory())
      return await readPipe(createReadStream(path), { file, ...options });
    const entry = stats.isFile() ? diskFile(path, stats.size) : await entryOf(path, await filesIn(path));
    return await readEntry(entry, fileBytes(entry.name), openBeside, { file: entry.name, ...options });
  } catch (error) {
    throw fileError(error, file);
  }
}

async function filesIn(folder: string): Promise<MediaFile[]> {
  const names = (await readdir(folder)).filter(mayBeEntry);
  const files = await Promise.all(names.map((name) => plainFile(join(folder, name))));
  return files.filter((file) => file !== undefined);
}

/** A container is not read in order, so one that comes through a pipe is first copied to a temporary file. */
async function readPipe(pipe: AsyncIterable<Uint8Array>, options: TraceOptions): Promise<Trace<VideoFormat>> {
  const pieces = pipe[Symbol.asyncIterator]();
  let head: Uint8Array = new Uint8Array();
  while (head.length < HEAD_BYTES) {
    const next = await pieces.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* whole(): AsyncGenerator<Uint8Array> {
    yield head;
    yield* { [Symbol.asyncIterator]: () => pieces };
  }
  let folder: string | undefined;
  try {
    if (!sniffContainer(head.subarray(0, HEAD_BYTES), options.file))
      return await readText('-', whole(), openBeside, options);
    folder = await mkdtemp(join(tmpdir(), 'rondo-'));
    const copy = join(folder, 'video');
    await writeFile(copy, whole());
    return await readEntry(diskFile(copy, (await stat(copy)).size), head, openBeside, options);
  } finally {
    await pieces.return?.();
    if (folder) await rm(folder, { recursive: true, force: true });
  }
}
