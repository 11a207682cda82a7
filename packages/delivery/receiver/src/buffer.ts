import { createHash } from 'node:crypto';
import { constants, writeSync } from 'node:fs';
import { type FileHandle, mkdir, open, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileError } from '@rondocast/model/node';
import { type Layout, type Manifest, type PlacedFile, type Range, RangeSet } from '@rondocast/wire';

const FORMAT = 'rondo.buffer/1';
const CHUNK_BYTES = 2 ** 18;

/** The folder of a title's buffer. Titles with the same content still get one each. */
export function bufferName({ id, name }: Manifest): string {
  return createHash('sha256')
    .update(id + name)
    .digest('hex');
}

/** The ranges that an earlier run recorded. They are only a hint: hashes decide. */
async function recordedRanges(file: string): Promise<Range[]> {
  try {
    const { format, ranges } = JSON.parse(await readFile(file, 'utf8')) as {
      format: string;
      ranges: Range[];
    };
    return format === FORMAT ? ranges.filter(([start, end]) => [start, end].every(Number.isSafeInteger)) : [];
  } catch {
    return [];
  }
}

/**
 * The bytes of one title, in a sparse file. Bytes that are held are never written again, so a file that has
 * passed its hash stays as it was.
 */
export class TitleBuffer {
  readonly held = new RangeSet();
  readonly #layout: Layout;
  readonly #folder: string;
  readonly #handle: FileHandle;
  readonly #verified = new Set<number>();
  /** Files that were written to since they were last looked at. */
  readonly #touched = new Set<PlacedFile>();
  #changed = false;

  private constructor(folder: string, layout: Layout, handle: FileHandle) {
    this.#folder = folder;
    this.#layout = layout;
    this.#handle = handle;
  }

  /** Picks up whatever `folder` holds from an earlier run. */
  static async open(folder: string, layout: Layout): Promise<TitleBuffer> {
    try {
      await mkdir(folder, { recursive: true });
      const handle = await open(join(folder, 'bytes'), constants.O_RDWR | constants.O_CREAT);
      const buffer = new TitleBuffer(folder, layout, handle);
      for (const [start, end] of await recordedRanges(join(folder, 'ranges.json'))) {
        buffer.#hold(start, Math.min(end, layout.bytes));
      }
      return buffer;
    } catch (error) {
      throw fileError(error, folder);
    }
  }

  /** Stores those of `bytes` that are lacking, and says how many that was. */
  write(offset: number, bytes: Uint8Array): number {
    let stored = 0;
    for (const [start, end] of this.held.gaps(offset, Math.min(offset + bytes.length, this.#layout.bytes))) {
      try {
        // It goes to the page cache, and a queue of writes would be unbounded memory on a slow disk.
        for (let at = start; at < end;) at += writeSync(this.#handle.fd, bytes, at - offset, end - at, at);
      } catch (error) {
        throw fileError(error, this.#folder);
      }
      this.#hold(start, end);
      stored += end - start;
    }
    return stored;
  }

  isVerified(file: PlacedFile): boolean {
    return this.#verified.has(file.index);
  }

  /** Hashes the files that have become whole. Gives those that failed, whose bytes are lacking again. */
  async verify(): Promise<PlacedFile[]> {
    const failed: PlacedFile[] = [];
    const touched = [...this.#touched];
    this.#touched.clear();
    for (const file of touched) {
      if (!this.held.covers(file.offset, file.offset + file.bytes)) continue;
      const hash = createHash('sha256');
      for await (const chunk of this.read(file)) hash.update(chunk);
      if (hash.digest('hex') === file.sha256) this.#verified.add(file.index);
      else {
        this.held.remove(file.offset, file.offset + file.bytes);
        failed.push(file);
      }
    }
    return failed;
  }

  async *read({ offset, bytes }: { offset: number; bytes: number }): AsyncGenerator<Uint8Array> {
    for (let done = 0; done < bytes; done += CHUNK_BYTES) {
      const chunk = new Uint8Array(Math.min(CHUNK_BYTES, bytes - done));
      await this.#handle.read(chunk, 0, chunk.length, offset + done);
      yield chunk;
    }
  }

  /** Records what is held, for a gateway that is killed. */
  async checkpoint(): Promise<void> {
    if (!this.#changed) return;
    this.#changed = false;
    const file = join(this.#folder, 'ranges.json');
    try {
      // Not flushed: that would write the whole buffer out every few seconds, for the sake of a hint.
      await writeFile(`${file}.new`, JSON.stringify({ format: FORMAT, ranges: this.held.ranges }));
      await rename(`${file}.new`, file);
    } catch (error) {
      throw fileError(error, this.#folder);
    }
  }

  async close(): Promise<void> {
    await this.checkpoint().catch(() => undefined);
    await this.#handle.close();
  }

  #hold(start: number, end: number): void {
    this.held.add(start, end);
    for (const file of this.#layout.filesIn(start, end)) this.#touched.add(file);
    this.#changed = true;
  }
}
