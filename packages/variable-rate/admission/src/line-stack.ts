/** A stack of lines whose slopes fall towards the top, which finds the lowest line at any x. */
export class LineStack {
  readonly #slope: Float64Array;
  readonly #intercept: Float64Array;
  /** The depths of the lines that are lowest somewhere, from left to right. */
  readonly #lowest: Int32Array;
  /** The x from which each line is lower than the one before it in `#lowest`. */
  readonly #from: Float64Array;
  /** What each push overwrote, so that a pop can put it back. */
  readonly #replaced: Int32Array;
  readonly #formerCount: Int32Array;
  #count = 0;
  #depth = 0;

  constructor(capacity: number) {
    this.#slope = new Float64Array(capacity);
    this.#intercept = new Float64Array(capacity);
    this.#from = new Float64Array(capacity);
    this.#lowest = new Int32Array(capacity);
    this.#replaced = new Int32Array(capacity);
    this.#formerCount = new Int32Array(capacity);
  }

  clear(): void {
    this.#count = this.#depth = 0;
  }

  push(slope: number, intercept: number): void {
    // Bisection, since lines that a pop restores would spoil the amortised cost of a scan. The first probe is
    // the last line, which usually stays.
    let low = 0;
    let high = this.#count;
    let from = -Infinity;
    for (let probe = high - 1; low < high; probe = (low + high) >> 1) {
      const line = this.#lowest[probe];
      const crossing = (intercept - this.#intercept[line]) / (this.#slope[line] - slope);
      if (crossing > this.#from[line]) {
        low = probe + 1;
        from = crossing;
      } else high = probe;
    }
    const depth = this.#depth++;
    this.#slope[depth] = slope;
    this.#intercept[depth] = intercept;
    this.#from[depth] = from;
    this.#replaced[depth] = this.#lowest[low];
    this.#formerCount[depth] = this.#count;
    this.#lowest[low] = depth;
    this.#count = low + 1;
  }

  pop(): void {
    const depth = --this.#depth;
    this.#lowest[this.#count - 1] = this.#replaced[depth];
    this.#count = this.#formerCount[depth];
  }

  /** The depth, from 0 at the bottom, of the line that is lowest at `x`. */
  lowestAt(x: number): number {
    let low = 0;
    let high = this.#count - 1;
    while (low < high) {
      const probe = (low + high + 1) >> 1;
      if (this.#from[this.#lowest[probe]] <= x) low = probe;
      else high = probe - 1;
    }
    return this.#lowest[low];
  }
}
