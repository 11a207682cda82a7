/**
 * Lower convex hulls of the points (split, area[split]), each over a run of neighbouring splits, as linked
 * lists. A hull is known by its first and last point.
 */
export class SplitHulls {
  readonly #area: Float64Array;
  readonly #next: Int32Array;
  readonly #previous: Int32Array;

  constructor(area: Float64Array) {
    this.#area = area;
    this.#next = new Int32Array(area.length);
    this.#previous = new Int32Array(area.length);
  }

  /** Joins two hulls, the left one directly before the right. The points under the bridge are dropped for good. */
  join(leftFirst: number, leftLast: number, rightFirst: number, rightLast: number): void {
    let left = leftLast;
    let right = rightFirst;
    for (;;) {
      if (left !== leftFirst && this.#isAboveChord(this.#previous[left], left, right))
        left = this.#previous[left];
      else if (right !== rightLast && this.#isAboveChord(left, right, this.#next[right]))
        right = this.#next[right];
      else break;
    }
    this.#next[left] = right;
    this.#previous[right] = left;
  }

  /** The point with the least area − height × split. Those before it lose at every greater height too. */
  best(first: number, last: number, height: number): number {
    let split = first;
    while (split !== last) {
      const next = this.#next[split];
      if (this.#area[next] - this.#area[split] > height * (next - split)) break;
      split = next;
    }
    return split;
  }

  #isAboveChord(before: number, middle: number, after: number): boolean {
    const area = this.#area;
    return (
      (area[middle] - area[before]) * (after - middle) >= (area[after] - area[middle]) * (middle - before)
    );
  }
}
