import type { Envelope } from './envelope.js';
import { Tournament } from './tournament.js';

/** 1 looks for the highest level and −1 for the lowest. Levels are multiplied by it, so both are maxima. */
export type Sign = 1 | -1;

/** A level that a placement reaches, and will still reach at every later start before `until`. */
export interface Extreme {
  readonly level: number;
  readonly until: number;
}

/** All that a link has promised from frame `origin` on, indexed to find the extremes of any span of frames. */
export class Reservations {
  /** The frame from which nothing is reserved. */
  readonly end: number;
  /** One more than the envelope has steps: the last entry is the empty link after it. */
  readonly #ends: Float64Array;
  readonly #bits: Float64Array;
  readonly #highest: Tournament;
  readonly #lowest: Tournament;

  constructor(
    readonly envelope: Envelope,
    readonly origin: number,
  ) {
    const count = envelope.length;
    const negated = new Float64Array(count + 1);
    this.#ends = new Float64Array(count + 1).fill(Infinity);
    this.#bits = new Float64Array(count + 1);
    let end = origin;
    for (let index = 0; index < count; index++) {
      const { frames, bits } = envelope[index];
      this.#ends[index] = end += frames;
      this.#bits[index] = bits;
      negated[index] = -bits;
    }
    this.end = end;
    this.#highest = new Tournament(this.#bits);
    this.#lowest = new Tournament(negated);
  }

  /** The extreme from frame `from` up to `to`, with the frame at which the last step of that level ends. */
  extreme(sign: Sign, from: number, to: number): Extreme {
    const first = this.#stepAt(from, 0, this.#ends.length - 1);
    // Each step has at least one frame, which keeps the second search short.
    const last = this.#stepAt(to - 1, first, Math.min(first + to - 1 - from, this.#ends.length - 1));
    const step = (sign > 0 ? this.#highest : this.#lowest).winnerOf(first, last);
    return { level: sign * this.#bits[step], until: this.#ends[step] };
  }

  #stepAt(frame: number, low: number, high: number): number {
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#ends[middle] > frame) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
