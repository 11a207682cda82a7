import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { onDisk } from '../paths.js';

/** A film on disk. Reads block, since films are prepared on a thread of their own. */
export class FilmFile {
  readonly path: string;
  readonly size: number;
  readonly #descriptor: number;

  constructor(path: string) {
    this.path = path;
    this.#descriptor = openSync(onDisk(path), 'r');
    this.size = fstatSync(this.#descriptor).size;
  }

  /** Gives fewer bytes at the end of the file. */
  read(at: number, length: number, into?: Buffer): Buffer {
    const wanted = Math.max(0, Math.min(length, this.size - at));
    const bytes = into && into.length >= wanted ? into : Buffer.allocUnsafe(wanted);
    let done = 0;
    for (let count = 1; done < wanted && count > 0; done += count) {
      count = readSync(this.#descriptor, bytes, done, wanted - done, at + done);
    }
    return bytes.subarray(0, done);
  }

  close(): void {
    closeSync(this.#descriptor);
  }
}

/** Reads a file a little at a time, through one buffer. */
export class Cursor {
  position: number;
  readonly #file: FilmFile;
  readonly #buffer: Buffer;
  #bytes: Buffer = Buffer.alloc(0);
  #start = 0;

  constructor(file: FilmFile, position = 0, bufferBytes = 2 ** 15) {
    this.#file = file;
    this.position = position;
    this.#buffer = Buffer.allocUnsafe(bufferBytes);
  }

  /** The next bytes, or fewer at the end of the file. They are valid until the next call. */
  peek(length: number): Buffer {
    const index = this.#load(length);
    return this.#bytes.subarray(index, index + length);
  }

  /** A big-endian number. Throws `RangeError` at the end of the file. */
  uint(length: number): number {
    const index = this.#load(length);
    if (index + length > this.#bytes.length) throw new RangeError('the file ends too soon');
    let value = 0;
    for (let at = index; at < index + length; at++) value = value * 256 + this.#bytes[at];
    this.position += length;
    return value;
  }

  #load(length: number): number {
    const index = this.position - this.#start;
    if (index >= 0 && index + length <= this.#bytes.length) return index;
    this.#start = this.position;
    this.#bytes = this.#file.read(this.position, Math.max(length, this.#buffer.length), this.#buffer);
    return 0;
  }
}
