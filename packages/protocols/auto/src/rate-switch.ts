/** The switch comes on at this multiple of its rate, and goes off at the rate divided by it. */
const MARGIN = 1.3;
/** The fewest requests that the estimate rests on, near the switch's rate. */
const SAMPLE = 32;

/**
 * Tells busy times from quiet ones. It has hysteresis, because each change of method sends some media twice.
 */
export class RateSwitch {
  readonly #memory: number;
  readonly #level: number;
  /** Recent requests, each fading with time. */
  #weight: number;
  #time = 0;
  #busy: boolean;

  /**
   * `requestRate` is the requests a second at which it changes, over a memory of at least `seconds`. It starts as
   * if requests had been coming at `expectedRate`.
   */
  constructor(requestRate: number, seconds: number, expectedRate = 0) {
    this.#memory = Math.max(seconds, SAMPLE / requestRate);
    this.#level = requestRate * this.#memory;
    this.#weight = Math.min(expectedRate * this.#memory, MARGIN * this.#level + 1);
    this.#busy = expectedRate >= requestRate;
  }

  /** Counts a request, and says whether it came at a busy time. */
  count(time: number): boolean {
    const faded = this.#weight * Math.exp((this.#time - time) / this.#memory);
    // The weight is capped, so that the switch goes off as soon after a huge crowd as after a small one.
    this.#weight = Math.min(faded + 1, MARGIN * this.#level + 1);
    this.#time = time;
    this.#busy = this.#weight >= (this.#busy ? this.#level / MARGIN : this.#level * MARGIN);
    return this.#busy;
  }
}
