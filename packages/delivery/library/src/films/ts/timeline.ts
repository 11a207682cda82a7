export const TS_TIMESCALE = 90_000;
const WRAP = 2 ** 33;
/** A stream that moves further than this has a new clock, as where two recordings were joined. */
const [MOST_BACK, MOST_FORWARD] = [1 * TS_TIMESCALE, 10 * TS_TIMESCALE];

/** Of the differences that are equal modulo the clock's period of 26.5 hours, the one nearest to 0. */
const wrapped = (difference: number): number => difference - WRAP * Math.round(difference / WRAP);

/** Turns the stated times of a programme's streams into one time that starts at 0 and never jumps. */
export class Timeline {
  /** The offset to add to the times of each clock seen so far. All streams share these, which keeps them in step. */
  readonly #shifts: number[];
  readonly #streams = new Map<number, { clock: number; latest: number; step: number }>();
  /** The latest time of any stream, and the time until its next frame. */
  #front = { latest: 0, step: 0 };

  /** `firsts` are the first stated times of the streams. */
  constructor(firsts: readonly number[]) {
    this.#shifts = [-firsts.reduce((a, b) => (wrapped(b - a) < 0 ? b : a), firsts[0] ?? 0)];
  }

  place(pid: number, stated: number): number {
    const newest = this.#shifts.length - 1;
    const known = this.#streams.get(pid);
    const stream = known ?? { clock: newest, latest: this.#front.latest, step: 0 };
    const by = (clock: number, near: number): number => near + wrapped(stated + this.#shifts[clock] - near);
    const isNear = (time: number): boolean => Math.abs(time - this.#front.latest) <= MOST_FORWARD;
    let time = by(stream.clock, stream.latest);
    // A stream may fall silent for long while the others go on.
    if (
      known &&
      (time < stream.latest - MOST_BACK || (time > stream.latest + MOST_FORWARD && !isNear(time)))
    ) {
      const { latest, step } = this.#front;
      if (stream.clock === newest || !isNear(by(newest, latest))) this.#shifts.push(latest + step - stated);
      stream.clock = this.#shifts.length - 1;
      time = by(stream.clock, latest);
    } else if (known && time > stream.latest) stream.step = Math.min(time - stream.latest, TS_TIMESCALE / 2);
    stream.latest = known ? Math.max(stream.latest, time) : time;
    this.#streams.set(pid, stream);
    if (stream.latest >= this.#front.latest) this.#front = stream;
    return time;
  }
}
