/** The mean of a rate over its latest ticks. Ticks that are skipped count as silent. */
export class SlidingMean {
  readonly #rates: Float64Array;
  #sum = 0;
  #next = 0;
  #place = 0;

  constructor(ticks: number) {
    this.#rates = new Float64Array(ticks);
  }

  /** Moves on to `tick`, so that the next rate to be added is its own. */
  skipTo(tick: number): void {
    this.#next = Math.max(this.#next, tick - this.#rates.length);
    while (this.#next < tick) this.add(0);
  }

  /** Gives the mean up to and including this tick. */
  add(rate: number): number {
    const place = this.#place;
    this.#place = place + 1 === this.#rates.length ? 0 : place + 1;
    this.#next++;
    this.#sum += rate - this.#rates[place];
    this.#rates[place] = rate;
    return this.#sum / this.#rates.length;
  }
}
