import type { Sample } from '../films/film.js';

/** No codec holds back more than 16 pictures. */
const LOOKAHEAD = 48;

/** A sample with the time at which it is decoded. */
export interface Timed extends Sample {
  dts: number;
}

/**
 * Works out when each picture is decoded from when it is shown, which is all that some containers store. The times
 * are those of showing, in order, and late by as many pictures as the stream holds back.
 */
export class DecodeTimes {
  readonly #waiting: Sample[] = [];
  /** Times of showing that have not been given out, in order. */
  readonly #times: number[] = [];
  #depth = 0;
  #lag = 0;
  #last: number | undefined;

  /** Gives an earlier picture, once enough later ones are known. */
  push(sample: Sample): Timed | undefined {
    let at = this.#times.length;
    while (at > 0 && this.#times[at - 1] > sample.pts) at--;
    this.#depth = Math.max(this.#depth, Math.min(16, this.#times.length - at));
    this.#times.splice(at, 0, sample.pts);
    return this.#waiting.push(sample) > LOOKAHEAD ? this.shift() : undefined;
  }

  /** The next picture that waits. */
  shift(): Timed | undefined {
    const sample = this.#waiting.shift();
    if (!sample) return undefined;
    const [first, second = first + 1] = this.#times;
    let dts = first;
    if (this.#lag < this.#depth) {
      const owed = this.#depth - this.#lag++;
      dts -= owed * Math.floor(this.#last === undefined ? second - first : (first - this.#last) / (owed + 1));
    } else this.#times.shift();
    this.#last = dts = Math.max(dts, (this.#last ?? -Infinity) + 1);
    return timed(sample, dts, Math.max(sample.pts, dts));
  }
}

export function timed(sample: Sample, dts: number, pts = dts): Timed {
  const { track, duration, key, pieces, packets, entry } = sample;
  return { track, pts, dts, duration, key, pieces, packets, entry };
}
