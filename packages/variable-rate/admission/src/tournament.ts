/** Finds the greatest of an array's values, or of a range of them. Of equal values the last wins. */
export class Tournament {
  readonly #values: Float64Array;
  /** A binary tree of indexes. The leaves are the second half, and the root is entry 1. */
  readonly #winners: Int32Array;

  /** Keeps `values`, which from here on may be changed only through {@link set}. */
  constructor(values: Float64Array) {
    const count = values.length;
    this.#values = values;
    this.#winners = new Int32Array(2 * count);
    for (let index = 0; index < count; index++) this.#winners[count + index] = index;
    for (let node = count - 1; node >= 1; node--) this.#replay(node);
  }

  /** The index of the greatest value. */
  get winner(): number {
    return this.#winners[1];
  }

  /** The index of the greatest value from `first` to `last`, both included. */
  winnerOf(first: number, last: number): number {
    const count = this.#values.length;
    let winner = last;
    for (let low = first + count, high = last + count; low < high; low >>= 1, high >>= 1) {
      if (low & 1) winner = this.#better(winner, this.#winners[low++]);
      if (high & 1) winner = this.#better(winner, this.#winners[--high]);
    }
    return winner;
  }

  set(index: number, value: number): void {
    this.#values[index] = value;
    for (let node = (index + this.#values.length) >> 1; node >= 1; node >>= 1) this.#replay(node);
  }

  #replay(node: number): void {
    this.#winners[node] = this.#better(this.#winners[2 * node], this.#winners[2 * node + 1]);
  }

  #better(one: number, other: number): number {
    const a = this.#values[one];
    const b = this.#values[other];
    return a > b || (a === b && one > other) ? one : other;
  }
}
