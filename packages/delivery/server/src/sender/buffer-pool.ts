const MOST_SPARE_BYTES = 2 ** 26;

/**
 * Memory for the bytes of objects. It is shared between the threads and reused, because making it anew, or moving it
 * from one thread to the other, keeps both garbage collectors busy for nearly as long as sending takes.
 */
export class BufferPool {
  /** By their size, which is a power of two. */
  readonly #spare = new Map<number, ArrayBufferLike[]>();
  #spareBytes = 0;

  /** It holds whatever it held before. */
  take(length: number): Uint8Array {
    const size = 2 ** Math.ceil(Math.log2(length));
    const spare = this.#spare.get(size)?.pop();
    if (spare) this.#spareBytes -= size;
    return new Uint8Array(spare ?? new SharedArrayBuffer(size), 0, length);
  }

  give({ buffer }: Uint8Array): void {
    const size = buffer.byteLength;
    if (this.#spareBytes + size > MOST_SPARE_BYTES) return;
    this.#spareBytes += size;
    const spare = this.#spare.get(size) ?? [];
    this.#spare.set(size, spare);
    spare.push(buffer);
  }
}
