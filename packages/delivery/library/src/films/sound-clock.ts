/** Times that are off by less than this were only rounded. */
const ROUNDING_SECONDS = 0.005;

/** Gives frames of sound their exact times, where a container rounds them or states only some. */
export class SoundClock {
  readonly #tolerance: number;
  #next: number | undefined;

  constructor(timescale: number) {
    this.#tolerance = ROUNDING_SECONDS * timescale;
  }

  /** The time of the next frame, which lasts `duration`. Both are in ticks. */
  place(stated: number | undefined, duration: number): number {
    const expected = this.#next ?? stated ?? 0;
    const time = stated !== undefined && Math.abs(stated - expected) > this.#tolerance ? stated : expected;
    this.#next = time + duration;
    return Math.round(time);
  }
}
