import type { Moment } from './alarm.js';

/** Says whether a wait is over. It ends the wait with an error by throwing. */
type Test = (moment: Moment) => boolean;

/** Requests that are held until something is true. */
export class Waiters {
  readonly #waiters = new Map<Test, { resolve(): void; reject(error: unknown): void }>();
  readonly #ring: () => void;
  #error: Error | undefined;

  /** `ring` must lead to a call of `review`. */
  constructor(ring: () => void) {
    this.#ring = ring;
  }

  /** How many are waiting. */
  get size(): number {
    return this.#waiters.size;
  }

  /** Rejects as soon as `signal` is aborted. */
  async until(test: Test, signal?: AbortSignal): Promise<void> {
    if (this.#error) throw this.#error;
    signal?.throwIfAborted();
    const abort = (): void => {
      this.#waiters.get(test)?.reject(signal?.reason);
      this.#waiters.delete(test);
    };
    signal?.addEventListener('abort', abort);
    this.#ring();
    try {
      await new Promise<void>((resolve, reject) => this.#waiters.set(test, { resolve, reject }));
    } finally {
      signal?.removeEventListener('abort', abort);
      this.#ring();
    }
  }

  /** Runs every test, and ends the waits that are over. */
  review(moment: Moment): void {
    for (const [test, waiter] of this.#waiters) {
      try {
        if (!test(moment)) continue;
        waiter.resolve();
      } catch (error) {
        waiter.reject(error);
      }
      this.#waiters.delete(test);
    }
  }

  /** Ends every wait, now and to come. */
  fail(error: Error): void {
    this.#error ??= error;
    for (const waiter of this.#waiters.values()) waiter.reject(error);
    this.#waiters.clear();
  }
}
