import { TIME_TOLERANCE } from '@rondocast/model';
import type { Piece } from './pieces.js';

/** The total that some pieces have brought so far, read at times that never step back. */
class Flow {
  /**
   * The sorted start and end times of the pieces that come at normal speed. Most pieces do, and they are kept
   * apart from the others because bare times sort much faster than objects.
   */
  readonly #starts: Float64Array;
  readonly #ends: Float64Array;
  readonly #others: { time: number; rate: number; jump: number }[] = [];
  #started = 0;
  #ended = 0;
  #changed = 0;
  #otherRate = 0;
  #time = 0;
  #total = 0;

  constructor(pieces: readonly Piece[]) {
    const starts = new Float64Array(pieces.length);
    const ends = new Float64Array(pieces.length);
    let count = 0;
    for (const { start, end, from, to } of pieces) {
      if (Math.abs(end - start - (to - from)) < 1e-9) {
        starts[count] = start;
        ends[count++] = end;
      } else if (end - start < TIME_TOLERANCE) {
        this.#others.push({ time: end, rate: 0, jump: to - from });
      } else {
        const rate = (to - from) / (end - start);
        this.#others.push({ time: start, rate, jump: 0 }, { time: end, rate: -rate, jump: 0 });
      }
    }
    this.#starts = starts.subarray(0, count).sort();
    this.#ends = ends.subarray(0, count).sort();
    this.#others.sort((a, b) => a.time - b.time);
  }

  /** The next time at which the rate changes, or infinity. */
  get nextChange(): number {
    const start = this.#started < this.#starts.length ? this.#starts[this.#started] : Infinity;
    const end = this.#ended < this.#ends.length ? this.#ends[this.#ended] : Infinity;
    return Math.min(
      start,
      end,
      this.#changed < this.#others.length ? this.#others[this.#changed].time : Infinity,
    );
  }

  /** `time` must not be past the next change. */
  totalAt(time: number): number {
    this.#total += (this.#started - this.#ended + this.#otherRate) * (time - this.#time);
    this.#time = time;
    while (this.#started < this.#starts.length && this.#starts[this.#started] <= time) this.#started++;
    while (this.#ended < this.#ends.length && this.#ends[this.#ended] <= time) this.#ended++;
    while (this.#changed < this.#others.length && this.#others[this.#changed].time <= time) {
      const { rate, jump } = this.#others[this.#changed++];
      this.#otherRate += rate;
      this.#total += jump;
    }
    return this.#total;
  }
}

/**
 * Calls `visit`, in time order, wherever the slope of the buffer changes. The buffer is the media seconds
 * that have arrived and are not yet played.
 */
export function followBuffer(
  copies: readonly Piece[],
  played: readonly Piece[],
  visit: (time: number, held: number) => void,
): void {
  const [arriving, leaving] = [new Flow(copies), new Flow(played)];
  for (;;) {
    const time = Math.min(arriving.nextChange, leaving.nextChange);
    if (!(time < Infinity)) return;
    visit(time, arriving.totalAt(time) - leaving.totalAt(time));
  }
}

/** The most media seconds that the buffer holds, and when it first does. */
export function peakBuffer(copies: readonly Piece[], played: readonly Piece[]): { peak: number; at: number } {
  const most = { peak: 0, at: 0 };
  followBuffer(copies, played, (time, held) => {
    if (held <= most.peak + TIME_TOLERANCE) return;
    most.peak = held;
    most.at = time;
  });
  return most;
}
