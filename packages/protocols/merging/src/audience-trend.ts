/** Forecasts how many more streams a live event's audience will ask for, from the times of those so far. */
export class AudienceTrend {
  /** Seconds from the start of the event. */
  readonly #times: number[] = [];
  /** How many of them fell in the first half of the time so far. */
  #halfway = 0;

  /** Times must not step back. */
  record(time: number): void {
    this.#times.push(time);
    while (this.#times[this.#halfway] < time / 2) this.#halfway++;
  }

  /**
   * If the second half of the time so far brought fewer requests than the first, every further such span is taken
   * to shrink by the same factor. Otherwise no end is in sight.
   */
  get stillToCome(): number {
    const earlier = this.#halfway;
    const later = this.#times.length - earlier;
    return later < earlier ? (later * later) / (earlier - later) : Infinity;
  }
}
