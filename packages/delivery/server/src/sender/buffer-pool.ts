const MOST_SPARE_BYTES = 2 ** 26;

/** An object's bytes live long enough to reach the old heap, where freeing them takes a full collection. */
export class BufferPool {
  /** By their size, which is a power of two. */
  readonly #spare = new Map<number, ArrayBufferLike[]>();
  #spareBytes = 0;

  /** It holds whatever it held before. */
  take(length: number): Uint8Array {
    const size = 2 ** Math.ceil(Math.log2(length));
    const spare = this.#spare.get(size)?.pop();
    if (spare) this.#spareBytes -= size;
    return new Uint8Array(spare ?? new ArrayBuffer(size), 0, length);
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
