/** The bookings of one channel, from the slot at which the latest viewer tunes in to `horizon` slots past it. */
export class Timeline {
  readonly #segments: Int32Array;
  /**
   * For a booked slot, how far back to look for a free one. Searches compress these paths, as in union-find.
   */
  readonly #back: Int32Array;
  #opening: number;
  #lastBooked = -1;

  constructor(horizon: number, opening = 0) {
    this.#opening = opening;
    this.#segments = new Int32Array(horizon);
    this.#back = new Int32Array(horizon);
  }

  /** The latest slot that was ever booked, or −1. */
  get lastBooked(): number {
    return this.#lastBooked;
  }

  /** Moves on to `opening`, and adds to `missed` the segments booked before it: a viewer from then on lacks them. */
  open(opening: number, missed: number[]): void {
    const segments = this.#segments;
    const end = Math.min(opening, this.#lastBooked + 1);
    for (let slot = this.#opening; slot < end; slot++) {
      const index = slot % segments.length;
      if (segments[index] === 0) continue;
      missed.push(segments[index]);
      segments[index] = 0;
    }
    this.#opening = opening;
  }

  /** The latest free slot from the opening to `deadline`, or −1. */
  latestFree(deadline: number): number {
    const [segments, back, { length }] = [this.#segments, this.#back, this.#back];
    let free = deadline;
    while (free >= this.#opening && segments[free % length] !== 0) free -= back[free % length];
    free = Math.max(free, this.#opening - 1);
    for (let slot = deadline; slot > free;) {
      const step = back[slot % length];
      back[slot % length] = slot - free;
      slot -= step;
    }
    return free >= this.#opening ? free : -1;
  }

  /**
   * Books `segment` (from 1) in `slot`. Throws `RangeError` unless the slot is free and within the horizon.
   */
  book(slot: number, segment: number): void {
    const index = slot % this.#segments.length;
    const ahead = slot - this.#opening;
    if (ahead < 0 || ahead >= this.#segments.length || this.#segments[index] !== 0) {
      throw new RangeError(`slot ${slot} is not free for segment ${segment}`);
    }
    this.#segments[index] = segment;
    this.#back[index] = 1;
    this.#lastBooked = Math.max(this.#lastBooked, slot);
  }
}
