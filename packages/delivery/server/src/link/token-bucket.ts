/** Allows `rate` units a second, and `burst` at once after a rest. */
export class TokenBucket {
  readonly #rate: number;
  readonly #burst: number;
  /** When all that was taken will have been paid for. */
  #paidAt = -Infinity;

  constructor(rate: number, burst: number) {
    this.#rate = rate;
    this.#burst = burst;
  }

  /** Seconds until `amount` may be taken. */
  delay(amount: number, now: number): number {
    return Math.max(
      0,
      Math.max(this.#paidAt - now, 0) + (Math.min(amount, this.#burst) - this.#burst) / this.#rate,
    );
  }

  take(amount: number, now: number): void {
    this.#paidAt = Math.max(this.#paidAt, now) + amount / this.#rate;
  }

  isRested(now: number): boolean {
    return this.#paidAt <= now;
  }
}
