import { firstIndex } from './search.js';

/** A half-open range: it includes `start` and excludes `end`. */
export type Range = readonly [start: number, end: number];

/** A set of bytes or of times, kept as ranges in order. */
export class RangeSet {
  readonly #ranges: Range[] = [];

  /** The ranges in ascending order. No two overlap or touch. */
  get ranges(): readonly Range[] {
    return this.#ranges;
  }

  /** Adds the range from `start` to `end`, merging it with any that it overlaps or touches. */
  add(start: number, end: number): void {
    if (end <= start) return;
    const ranges = this.#ranges;
    const first = firstIndex(ranges.length, (index) => ranges[index][1] >= start);
    const past = firstIndex(ranges.length, (index) => ranges[index][0] > end);
    const merged: Range =
      first < past ? [Math.min(start, ranges[first][0]), Math.max(end, ranges[past - 1][1])] : [start, end];
    ranges.splice(first, past - first, merged);
  }

  /** Removes the range from `start` to `end`, splitting a range that contains it. */
  remove(start: number, end: number): void {
    const ranges = this.#ranges;
    const first = firstIndex(ranges.length, (index) => ranges[index][1] > start);
    const past = firstIndex(ranges.length, (index) => ranges[index][0] >= end);
    if (end <= start || first >= past) return;
    const rests: Range[] = [
      [ranges[first][0], start],
      [end, ranges[past - 1][1]],
    ];
    ranges.splice(first, past - first, ...rests.filter(([from, to]) => from < to));
  }

  /** The first `most` ranges between `start` and `end` that are not in the set. */
  gaps(start: number, end: number, most = Infinity): Range[] {
    const ranges = this.#ranges;
    const gaps: Range[] = [];
    let index = firstIndex(ranges.length, (other) => ranges[other][1] > start);
    for (let at = start; at < end && gaps.length < most; index++) {
      const [from, to] = ranges.at(index) ?? [end, end];
      if (from > at) gaps.push([at, Math.min(from, end)]);
      at = to;
    }
    return gaps;
  }

  /** Whether all of the range from `start` to `end` is in the set. True for an empty range. */
  covers(start: number, end: number): boolean {
    return this.gaps(start, end, 1).length === 0;
  }

  /** Whether any of the range from `start` to `end` is in the set. False for an empty range. */
  overlaps(start: number, end: number): boolean {
    const ranges = this.#ranges;
    const next = ranges.at(firstIndex(ranges.length, (index) => ranges[index][1] > start));
    return next !== undefined && next[0] < end && start < end;
  }
}
