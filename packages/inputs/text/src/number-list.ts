/** A list of numbers that grows without copying, for columns of millions. */
export class NumberList {
  static readonly #BLOCK = 1 << 14;
  readonly #blocks: Float64Array[] = [];
  /** How many numbers it holds. */
  length = 0;

  /** Adds a number at the end. */
  push(value: number): void {
    const at = this.length++ % NumberList.#BLOCK;
    if (at === 0) this.#blocks.push(new Float64Array(NumberList.#BLOCK));
    this.#blocks[this.#blocks.length - 1][at] = value;
  }

  /** Hands the numbers over and leaves the list empty. */
  drain(): Float64Array {
    const all = new Float64Array(this.length);
    this.#blocks.splice(0).forEach((block, index) => {
      const at = index * NumberList.#BLOCK;
      all.set(block.subarray(0, all.length - at), at);
    });
    this.length = 0;
    return all;
  }
}
