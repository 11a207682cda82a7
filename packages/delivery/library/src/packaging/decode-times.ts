import type { Sample } from '../films/film.js';

/** Pictures to read ahead. It is well over 16, the most by which any of the codecs reorders its pictures. */
const LOOKAHEAD = 48;

/** A sample with the time at which it is decoded. */
export interface TimedSample extends Sample {
  dts: number;
}

/**
 * Works out decoding times from presentation times, which are all that some containers store. If the stream reorders
 * by up to d pictures, then picture n is decoded at the (n − d)th presentation time in sorted order.
 */
export class DecodeTimes {
  readonly #waiting: Sample[] = [];
  /** The presentation times that have not yet been used as decoding times, in order. */
  readonly #times: number[] = [];
  #depth = 0;
  #lag = 0;
  #last: number | undefined;

  /** Adds a picture. Returns the oldest one that waits, once enough later ones are known. */
  push(sample: Sample): TimedSample | undefined {
    let at = this.#times.length;
    while (at > 0 && this.#times[at - 1] > sample.pts) at--;
    this.#depth = Math.max(this.#depth, Math.min(16, this.#times.length - at));
    this.#times.splice(at, 0, sample.pts);
    return this.#waiting.push(sample) > LOOKAHEAD ? this.shift() : undefined;
  }

  /** The next picture that waits. */
  shift(): TimedSample | undefined {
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

export function timed(sample: Sample, dts: number, pts = dts): TimedSample {
  const { track, duration, key, pieces, packets, entry } = sample;
  return { track, pts, dts, duration, key, pieces, packets, entry };
}
