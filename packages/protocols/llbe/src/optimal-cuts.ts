import { InputError } from '@rondocast/model';
import type { CutPoints } from './cut-points.js';

/** Channels times cut points. This much takes about half a minute and 500 MB. */
const MOST_WORK = 2e9;

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The place of the set bit that has `rank` set bits before it. */
function select(words: Int32Array, rank: number): number {
  let index = 0;
  for (; countBits(words[index]) <= rank; index++) rank -= countBits(words[index]);
  let word = words[index];
  for (; rank > 0; rank--) word &= word - 1;
  return 32 * index + 31 - Math.clz32(word & -word);
}

/**
 * The shortest paths of section 4.3 of the thesis, for one more channel at a time, each in O(N).
 *
 * A segment's cost is linear in the bits before its end, with a slope that falls as its start moves on. The
 * best start is therefore on a lower envelope of lines, and never moves back.
 */
export class OptimalCuts {
  readonly #bits: Float64Array;
  /** The cost of a bit in a segment that starts at each point. */
  readonly #slope: Float64Array;
  /** The least bandwidth for the media before each point, on the channels so far. */
  #least: Float64Array;
  #spare: Float64Array;
  readonly #lines: Int32Array;
  readonly #lowestFrom: Float64Array;
  /**
   * For each channel after the first, the best start for each end, as a bit set in which bit `start + end` is
   * set. The best start never moves back, so these bits are distinct and in order, and take only 2 bits a
   * point.
   */
  readonly #starts: Int32Array[] = [];
  readonly #totals: number[];

  constructor({ positions, bits }: CutPoints, wait: number) {
    this.#bits = bits;
    this.#slope = positions.map((position) => 1 / (wait + position));
    // Figure 4.3 leaves out this division.
    this.#least = bits.map((size) => size / wait);
    this.#spare = new Float64Array(bits.length);
    this.#lines = new Int32Array(bits.length);
    this.#lowestFrom = new Float64Array(bits.length);
    this.#totals = [this.#least[bits.length - 1]];
  }

  /** The least bandwidth on `channels`, which is from 1 to one less than the number of points. */
  bitsPerSecond(channels: number): number {
    if (channels * this.#bits.length > MOST_WORK) {
      throw new InputError(
        `${channels} channels on this video are past the limit of 2 billion channels × frames`,
      );
    }
    while (this.#totals.length < channels) this.#addChannel();
    return this.#totals[channels - 1];
  }

  /** The points at which that is reached, from the first point to the last. */
  cuts(channels: number): number[] {
    const last = this.#bits.length - 1;
    if (channels === last) return Array.from(this.#bits.keys());
    this.bitsPerSecond(channels);
    const cuts = [last];
    for (let channel = channels; channel > 1; channel--) {
      const end = cuts[cuts.length - 1];
      cuts.push(select(this.#starts[channel - 2], end - channel) - end);
    }
    return [0, ...cuts.reverse()];
  }

  #addChannel(): void {
    const [bits, slope, least, next] = [this.#bits, this.#slope, this.#least, this.#spare];
    const [lines, lowestFrom] = [this.#lines, this.#lowestFrom];
    const starts = new Int32Array((bits.length >> 4) + 1);
    for (let start = this.#totals.length, head = 0, tail = 0; start < bits.length - 1; start++) {
      let from = -Infinity;
      for (; tail > head; tail--) {
        const rival = lines[tail - 1];
        const behind = least[start] - least[rival] - (bits[start] - bits[rival]) * slope[rival];
        from = bits[start] + behind / (slope[rival] - slope[start]);
        if (from > lowestFrom[tail - 1]) break;
      }
      lines[tail] = start;
      lowestFrom[tail++] = from;
      const end = start + 1;
      while (head + 1 < tail && lowestFrom[head + 1] <= bits[end]) head++;
      const best = lines[head];
      next[end] = least[best] + (bits[end] - bits[best]) * slope[best];
      starts[(best + end) >> 5] |= 1 << (best + end);
    }
    [this.#least, this.#spare] = [next, least];
    this.#starts.push(starts);
    this.#totals.push(next[bits.length - 1]);
  }
}
