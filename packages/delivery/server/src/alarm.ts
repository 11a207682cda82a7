import type { Clock } from '@rondocast/wire';

/** Lets a loop sleep until its next job is due, or until it is given a new one. */
export class Alarm {
  readonly #clock: Clock;
  #sleep: { readonly until: number; readonly cancel: AbortController } | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Runs `work` until `signal` is aborted. `work` gives the seconds until it must run again, which may be infinity. */
  async repeat(work: () => number, signal: AbortSignal): Promise<void> {
    signal.addEventListener('abort', () => this.#sleep?.cancel.abort());
    while (!signal.aborted) {
      const seconds = work();
      const cancel = new AbortController();
      this.#sleep = { until: this.#clock.now() + seconds, cancel };
      await (seconds < Infinity
        ? this.#clock.sleep(seconds, cancel.signal)
        : new Promise((resolve) => cancel.signal.addEventListener('abort', resolve)));
      this.#sleep = undefined;
    }
  }

  /** Wakes the loop, unless it will wake by `time` anyway. */
  ring(time: number): void {
    if (this.#sleep && this.#sleep.until > time) this.#sleep.cancel.abort();
  }
}
